/** The three containers of Python's lzma: .xz, the older .lzma, and none, for which the settings name the filters. */

import { type Configuration, type Decode, damaged, viewOf } from "../codec.ts";
import { Output } from "../output.ts";
import { badSetting, integerIn } from "../settings.ts";
import { FILTERS, unfilter } from "./filters.ts";
import { decodeLzma2 } from "./lzma2.ts";
import { Model, unpackProperties } from "./model.ts";
import { RangeDecoder } from "./range-decoder.ts";
import { decodeXz, isXz } from "./xz.ts";

const FORMAT_RAW = 3;
const ALONE_HEADER_BYTES = 13;

/** The header gives the properties, the size of the dictionary, and the decoded size or -1. */
function decodeAlone(bytes: Uint8Array, output: Output): void {
  const coder = new RangeDecoder(bytes.subarray(ALONE_HEADER_BYTES));
  const size = Number(viewOf(bytes).getBigInt64(5, true));
  new Model(unpackProperties(bytes[0])).run(coder, output, 0, size < 0 ? Infinity : size);
  if (size < 0 ? !coder.isFinished : output.length !== size) throw damaged();
}

function decodeRaw(bytes: Uint8Array, listed: unknown, output: Output): void {
  const chain: Configuration[] = Array.isArray(listed) ? listed.map((filter) => ({ ...filter })) : [];
  const last = chain.pop();
  if (!last) throw badSetting("filters", listed);
  if (last.id === FILTERS.lzma2) {
    decodeLzma2(bytes, 0, output);
  } else {
    const bits = (key: string, usual: number) => integerIn(last, key, [0, 4], usual);
    const coder = new RangeDecoder(bytes);
    new Model({ lc: bits("lc", 3), lp: bits("lp", 0), pb: bits("pb", 2) }).run(coder, output, 0, Infinity);
    if (!coder.isFinished) throw damaged();
  }
  const filters = chain.map((filter) => ({ id: filter.id, distance: integerIn(filter, "dist", [1, 256], 1) }));
  unfilter(output.made, filters);
}

export const decode: Decode = async (bytes, { most, configuration = {} }) => {
  const output = new Output(most);
  if (isXz(bytes)) await decodeXz(bytes, output);
  else if (configuration.format === FORMAT_RAW) decodeRaw(bytes, configuration.filters, output);
  else decodeAlone(bytes, output);
  return output.made;
};
