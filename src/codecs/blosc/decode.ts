import { once } from "../../model/once.ts";
import { checkSize, type Decode, damaged, type Prepare } from "../codec.ts";
import { decodeBlocks, type PutStream } from "./blocks.ts";
import { type Header, isStored, readHeader } from "./frame.ts";
import { type Workbench, workbench } from "./workbench.ts";

// Plain LZ4 takes it from here. Were it imported from two places, it would be bundled apart and cost a request.
export { workbench };

type DecodeFrame = (frame: Uint8Array, header: Header) => Uint8Array | Promise<Uint8Array>;

const loadZstd = once(() => import("../zstd.ts"));

/** The compressors that need no fallback. */
const STREAMS: Record<string, (workbench: Workbench) => Promise<PutStream>> = {
  lz4: async (workbench) => (stream, at, size) => workbench.putLz4(stream, at, size),
  async zstd(workbench) {
    const decompress = await (await loadZstd()).prepare();
    return (stream, at, size) => {
      const decoded = decompress(stream, size);
      if (decoded.length !== size) throw damaged();
      workbench.block.set(decoded, at);
    };
  },
};

async function load(compressor: string): Promise<DecodeFrame> {
  const bench = workbench;
  const put = bench && Object.hasOwn(STREAMS, compressor) && (await STREAMS[compressor]?.(bench));
  if (!put) return (await import("./fallback.ts")).decodeBlocks;
  return (frame, header) => decodeBlocks(frame, header, bench, put);
}

/** Metadata only foretells the compressor. Each frame names its own. */
export const prepare: Prepare = async ({ cname }) => {
  if (typeof cname === "string") await load(cname === "lz4hc" ? "lz4" : cname);
};

export const decode: Decode = async (bytes, { most }) => {
  const header = readHeader(bytes);
  if (bytes.length < header.length) throw new Error(`it has ${bytes.length} of its ${header.length} bytes`);
  checkSize(header.size, most);
  if (isStored(header)) return bytes.subarray(header.tableEnd, header.tableEnd + header.size);
  return (await load(header.compressor))(bytes.subarray(0, header.length), header);
};
