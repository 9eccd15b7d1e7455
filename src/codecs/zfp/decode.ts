/** ZFP behind its own header, as zfpy and imagecodecs write it. */

import { nth, range } from "../../model/numbers.ts";
import { type Decode, damaged, type Layout } from "../codec.ts";
import { layoutIn } from "../settings.ts";
import { decodeField, type Mode, REVERSIBLE, TYPES, UNBOUNDED } from "./field.ts";

const MAGIC = "zfp";
const VERSION = 5;
const LONGEST_HEADER_BYTES = 19;
/** The first code of each kind of mode. */
const CODES = { precision: 2048, reversible: 2176, accuracy: 2177, spelledOut: 4095 };

/** Reads so many bits. */
type Take = (count: number) => number;

function readField(take: Take): Layout {
  const [dtype, rank] = [nth(TYPES, take(2)), take(2) + 1];
  const fastestFirst = range(rank).map(() => take(48 / rank) + 1);
  return { dtype, shape: fastestFirst.reverse() };
}

function readMode(take: Take): Mode {
  const code = take(12);
  if (code < CODES.precision) return { ...UNBOUNDED, minbits: code + 1, maxbits: code + 1 };
  if (code < CODES.reversible) return { ...UNBOUNDED, maxprec: code - CODES.precision + 1 };
  if (code === CODES.reversible) return REVERSIBLE;
  if (code < CODES.spelledOut) return { ...UNBOUNDED, minexp: UNBOUNDED.minexp + code - CODES.accuracy };
  return { minbits: take(15) + 1, maxbits: take(15) + 1, maxprec: take(7) + 1, minexp: take(15) - 16_495 };
}

export const decode: Decode = (bytes, { most, configuration = {}, layout }) => {
  const header = bytes.subarray(0, LONGEST_HEADER_BYTES).reduceRight((bits, byte) => (bits << 8n) | BigInt(byte), 0n);
  let position = 0;
  const take: Take = (count) => {
    position += count;
    return Number(BigInt.asUintN(count, header >> BigInt(position - count)));
  };
  if (String.fromCharCode(take(8), take(8), take(8)) !== MAGIC) throw damaged();
  const version = take(8);
  if (version !== VERSION) throw new Error(`it is in version ${version} of the format, not ${VERSION}`);
  // What imagecodecs calls no header still gives the mode.
  const field = configuration.header === false ? layoutIn(configuration, layout) : readField(take);
  const mode = readMode(take);
  return decodeField(bytes, position, field, mode, most);
};
