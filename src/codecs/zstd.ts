import Zstd from "numcodecs/zstd";
import { checkSize, type Decode, damaged, viewOf } from "./codec.ts";

const MAGIC = { frame: 0xfd2fb528, skippable: 0x184d2a5 };
const BLOCK = { repeated: 1, compressed: 2, mostBytes: 128 * 1024 };

/** A frame that does not give its size is bounded by its count of blocks, which overstates it if they are not full. */
const SLACK_BYTES = 64 * 2 ** 20;

/** What the headers of the frames and their blocks promise. Throws a RangeError if the stream is cut short. */
function measure(bytes: Uint8Array): { size: number; isExact: boolean } {
  const view = viewOf(bytes);
  let [at, size, isExact] = [0, 0, true];
  const take = (length: number) => {
    let value = 0;
    for (let i = 0; i < length; i++) value += view.getUint8(at++) * 256 ** i;
    return value;
  };
  do {
    const magic = take(4);
    if (magic >>> 4 === MAGIC.skippable) {
      const skipped = take(4);
      at += skipped;
      continue;
    }
    if (magic !== MAGIC.frame) throw damaged();
    const descriptor = take(1);
    const [sizeFlag, isSingleSegment, dictionaryFlag] = [descriptor >> 6, (descriptor >> 5) & 1, descriptor & 3];
    at += 1 - isSingleSegment + ((1 << dictionaryFlag) >> 1);
    const sizeBytes = sizeFlag > 0 ? 1 << sizeFlag : isSingleSegment;
    size += take(sizeBytes) + (sizeBytes === 2 ? 256 : 0);
    isExact &&= sizeBytes > 0;
    for (let isLast = false; !isLast; ) {
      const header = take(3);
      const [type, length] = [(header >> 1) & 3, header >> 3];
      isLast = (header & 1) === 1;
      at += type === BLOCK.repeated ? 1 : length;
      if (sizeBytes === 0) size += type === BLOCK.compressed ? BLOCK.mostBytes : length;
    }
    // The checksum, if there is one.
    at += descriptor & 4;
  } while (at < bytes.length);
  if (at > bytes.length) throw damaged();
  return { size, isExact };
}

const zstd = Zstd.fromConfig({ id: "zstd" });

/**
 * Each failure costs the library some of its stack and heap for good, until it fails on sound streams too.
 * So after the first, the copy of zstd inside Blosc takes over, which loses nothing.
 */
let hasFailed = false;

export const decode: Decode = async (bytes, { most }) => {
  let promised: ReturnType<typeof measure>;
  try {
    promised = measure(bytes);
  } catch (cause) {
    throw damaged(cause);
  }
  const { size, isExact } = promised;
  checkSize(isExact ? size : size - SLACK_BYTES, most);
  if (hasFailed) return (await import("./blosc.ts")).decodeZstd(bytes, isExact ? size : most);
  const decoded = await Promise.resolve(zstd.decode(bytes)).catch((cause: unknown) => {
    hasFailed = true;
    throw damaged(cause);
  });
  checkSize(decoded.length, most);
  return decoded;
};
