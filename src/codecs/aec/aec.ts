import { clamp } from "../../model/numbers.ts";
import type { Decode } from "../codec.ts";
import { integerIn } from "../settings.ts";
import { widthOf } from "../values.ts";
import { decodeRice } from "./rice.ts";

const FLAGS = { signed: 1, tight: 2, bigEndian: 4, predicted: 8, restricted: 16, padded: 32 };

/** Given values rather than bytes, imagecodecs takes their depth and sign from their type, and records neither. */
export const decode: Decode = (bytes, { most, configuration = {}, layout = { dtype: "uint8", shape: [] } }) => {
  const flags = integerIn(configuration, "flags", [0, 255], FLAGS.predicted);
  const has = (flag: number) => (flags & flag) !== 0;
  const width = widthOf(layout);
  // It takes a size outside its bounds for the nearest.
  const within = (key: string, usual: number, least: number, greatest: number) =>
    clamp(integerIn(configuration, key, [0, 2 ** 31], usual), least, greatest);
  const coding = {
    bits: integerIn(configuration, "bitspersample", [1, 32], 8 * width),
    blockSize: within("blocksize", 8, 8, 64),
    interval: within("rsi", 2, 1, 4096),
    isPredicted: has(FLAGS.predicted),
    bigEndian: has(FLAGS.bigEndian),
    isSigned: has(FLAGS.signed) || (width > 1 && !layout.bigEndian && !layout.dtype.startsWith("uint")),
    isRestricted: has(FLAGS.restricted),
    isPadded: has(FLAGS.padded),
    isTight: has(FLAGS.tight),
  };
  return decodeRice(bytes, coding, most);
};
