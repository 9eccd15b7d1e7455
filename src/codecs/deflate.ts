import type { Decode } from "./codec.ts";

/** Takes both the gzip and the zlib wrapper, since some writers name one and use the other. */
export const decode: Decode = async (bytes) => {
  const format = bytes[0] === 0x1f && bytes[1] === 0x8b ? "gzip" : "deflate";
  const stream = new Blob([bytes.slice()]).stream().pipeThrough(new DecompressionStream(format));
  try {
    return new Uint8Array(await new Response(stream).arrayBuffer());
  } catch (cause) {
    throw new Error("the stream is damaged or cut short", { cause });
  }
};
