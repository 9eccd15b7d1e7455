import { collect } from "../stores/collect.ts";
import { checkSize, type Decode } from "./codec.ts";

/** A browser inflates all of what it is fed at once, and that can be a thousand times as much. */
const FEED_BYTES = 64 * 1024;

function inPieces(bytes: Uint8Array): ReadableStream<Uint8Array<ArrayBuffer>> {
  let at = 0;
  return new ReadableStream({
    pull(controller) {
      controller.enqueue(bytes.slice(at, at + FEED_BYTES));
      at += FEED_BYTES;
      if (at >= bytes.length) controller.close();
    },
  });
}

/** Takes both the gzip and the zlib wrapper, since some writers name one and use the other. `raw` means neither. */
export const decode: Decode = async (bytes, { most, configuration }) => {
  const wrapper = bytes[0] === 0x1f && bytes[1] === 0x8b ? "gzip" : "deflate";
  const format = configuration?.raw ? "deflate-raw" : wrapper;
  const stream = inPieces(bytes).pipeThrough(new DecompressionStream(format));
  const decoded = await collect(stream, most).catch(async () =>
    (await import("./deflate-members.ts")).inflateMembers(bytes, format, most),
  );
  checkSize(decoded.length, most);
  return decoded;
};
