import { damaged, viewOf } from "../codec.ts";
import type { Output } from "../output.ts";
import { Model, type Properties, unpackProperties } from "./model.ts";
import { RangeDecoder } from "./range-decoder.ts";

/** From each of these control bytes on, a packed piece also starts that afresh. */
const RESETS = { nothing: 0x80, state: 0xa0, properties: 0xc0, dictionary: 0xe0 };
const STORED = { first: 1, further: 2 };

/** LZMA2 is a list of pieces, each stored or packed with LZMA. Gives where it ends. */
export function decodeLzma2(bytes: Uint8Array, start: number, output: Output): number {
  let at = start;
  const next = (count: 1 | 2) => {
    at += count;
    if (at > bytes.length) throw damaged();
    return count === 1 ? viewOf(bytes).getUint8(at - 1) : viewOf(bytes).getUint16(at - 2);
  };
  let origin: number | undefined;
  let properties: Properties | undefined;
  let model: Model | undefined;
  for (let control = next(1); control !== 0; control = next(1)) {
    if (control === STORED.first || control >= RESETS.dictionary) [origin, model] = [output.length, undefined];
    if (origin === undefined || (control > STORED.further && control < RESETS.nothing)) throw damaged();
    if (control <= STORED.further) {
      const length = next(2) + 1;
      output.append(bytes, at, length);
      at += length;
      continue;
    }
    const end = output.length + ((control & 31) << 16) + next(2) + 1;
    const length = next(2) + 1;
    if (control >= RESETS.properties) properties = unpackProperties(next(1));
    if (!properties || properties.lc + properties.lp > 4) throw damaged();
    if (control >= RESETS.state) model = new Model(properties);
    const coder = new RangeDecoder(bytes.subarray(at, at + length));
    model?.run(coder, output, origin, end);
    if (output.length !== end || !coder.isFinished) throw damaged();
    at += length;
  }
  return at;
}
