import { type ReadFrame, readExcerpt } from "../../codecs/blosc/excerpt.ts";
import { readHeader } from "../../codecs/blosc/frame.ts";
import { MIB } from "../../model/limits.ts";
import { Lru } from "../../model/lru.ts";
import { messageOf, ViewerError } from "../../model/problem.ts";
import { CHUNK, cut } from "../../stores/bounds.ts";
import { mayRefuseRange } from "../../stores/http/errors.ts";
import type { Store } from "../../stores/store.ts";
import { showUrl } from "../../stores/url.ts";
import type { Slab } from "./slabs.ts";

/** Room for the offsets of 4092 blocks, and often for all of a chunk that is empty. */
const OPENING = { offset: 0, length: 16 * 1024, atMost: true };

/** Whether each array's server has been seen to give parts of its chunks, or to give them only whole. */
const givesRanges = new Lru<boolean>(MIB);

export function forgetRanges(array: string): void {
  givesRanges.delete(array);
}

/** `opening` is the start of the chunk's file, and `readRest` gives what that does not hold. */
async function excerptOf(url: string, slab: Slab, opening: Uint8Array, readRest: ReadFrame): Promise<Uint8Array> {
  const read: ReadFrame = async (span, shared) => {
    const end = span.offset + span.length;
    return end <= opening.length ? opening.subarray(span.offset, end) : readRest(span, shared);
  };
  try {
    const header = readHeader(opening);
    if (header.size !== slab.chunkBytes) throw new Error(`it holds ${header.size} bytes instead of ${slab.chunkBytes}`);
    return await readExcerpt(header, slab.part, read);
  } catch (cause) {
    if (cause instanceof ViewerError || cause instanceof DOMException) throw cause;
    throw new ViewerError(
      "corrupt-chunk",
      `The chunk ${showUrl(url)} cannot be decoded (blosc: ${messageOf(cause)}).`,
      {
        advice: "The file is damaged or cut short; copy it to the server again.",
        cause,
      },
    );
  }
}

async function readInRanges(store: Store, url: string, slab: Slab): Promise<Uint8Array | "refused" | undefined> {
  const opening = await store.read(url, { range: OPENING, shared: true });
  if (!opening) return undefined;
  // Some servers refuse a range by saying that it lies past the end.
  if (opening.length === 0) return "refused";
  return excerptOf(url, slab, opening, async (range, shared) => {
    const bytes = await store.read(url, { range, shared });
    if (bytes) return bytes;
    throw new ViewerError("not-found", `The chunk ${showUrl(url)} went missing while it was being read.`);
  });
}

async function readWhole(store: Store, url: string, slab: Slab): Promise<Uint8Array | undefined> {
  const file = await store.read(url, { shared: true, limit: CHUNK });
  return file && excerptOf(url, slab, file, async (range) => cut(url, file, range));
}

/** An excerpt of the chunk at `url`, which belongs to `array`. It is the caller's own. */
export async function fetchSlab(store: Store, array: string, url: string, slab: Slab): Promise<Uint8Array | undefined> {
  const known = givesRanges.get(array);
  const refusal = (error: unknown): "refused" => {
    const code = error instanceof ViewerError && error.code;
    // A server that answers every range with 403 looks like one whose access has lapsed.
    if (code === "range-ignored" || (!known && (code === "access-lapsed" || mayRefuseRange(error)))) return "refused";
    throw error;
  };
  const ranged = known === false ? "refused" : await readInRanges(store, url, slab).catch(refusal);
  const excerpt = ranged === "refused" ? await readWhole(store, url, slab) : ranged;
  if (excerpt) givesRanges.set(array, ranged !== "refused", array.length);
  return excerpt;
}
