import { collect } from "../collect.ts";
import type { Entry } from "./directory.ts";
import { damaged } from "./errors.ts";

const GZIP_HEADER = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0];
/** All that one slice inflates to is made at once, and that can be a thousand times its size. */
const SLICE_BYTES = 16_384;

/** Dressed as gzip, an entry has its checksum and its size verified by the browser. */
function* asGzip(deflated: Uint8Array, { crc32, size }: Entry): Generator<BufferSource> {
  yield Uint8Array.from(GZIP_HEADER);
  for (let at = 0; at < deflated.length; at += SLICE_BYTES) yield deflated.slice(at, at + SLICE_BYTES);
  const trailer = new DataView(new ArrayBuffer(8));
  trailer.setUint32(0, crc32, true);
  trailer.setUint32(4, size, true);
  yield new Uint8Array(trailer.buffer);
}

export async function inflate(url: string, deflated: Uint8Array, entry: Entry, signal?: AbortSignal) {
  const slices = asGzip(deflated, entry);
  const stream = new ReadableStream<BufferSource>({
    pull(controller) {
      const { done, value } = slices.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  }).pipeThrough(new DecompressionStream("gzip"), { signal });
  const bytes = await collect(stream, entry.size).catch((cause: unknown) => {
    signal?.throwIfAborted();
    throw damaged(url, "it does not inflate, or fails its checksum", cause);
  });
  if (bytes.length > entry.size) throw damaged(url, `it inflates past its declared size of ${entry.size} bytes`);
  return bytes;
}
