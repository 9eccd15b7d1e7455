/** The `zfp` extension of Zarr v3, whose streams have no header, and may hold values of a narrower type. */

import { clamp } from "../../model/numbers.ts";
import { DATA_TYPES, type DataType, isFloat } from "../../model/pixels.ts";
import type { Configuration, Decode, Layout } from "../codec.ts";
import { storedAs } from "../filters/convert.ts";
import { badSetting, integerIn, layoutIn, numberIn } from "../settings.ts";
import { valuesIn, widthOf } from "../values.ts";
import { decodeField, type Mode, REVERSIBLE, UNBOUNDED } from "./field.ts";

/** A block of floats has room at least for a flag and its exponent. */
const LEAST_BITS: Partial<Record<DataType, number>> = { float32: 9, float64: 12 };

function modeIn(configuration: Configuration, { dtype, shape }: Layout): Mode {
  const count = (key: string) => integerIn(configuration, key, [0, 2 ** 31 - 1]);
  switch (configuration.mode) {
    case "reversible":
      return REVERSIBLE;
    case "fixed_precision":
      return { ...UNBOUNDED, maxprec: count("precision") || UNBOUNDED.maxprec };
    case "fixed_accuracy": {
      const tolerance = numberIn(configuration, "tolerance");
      return tolerance > 0 ? { ...UNBOUNDED, minexp: Math.floor(Math.log2(tolerance)) } : UNBOUNDED;
    }
    case "fixed_rate": {
      const bits = Math.max(Math.round(4 ** shape.length * numberIn(configuration, "rate")), LEAST_BITS[dtype] ?? 1);
      return { ...UNBOUNDED, minbits: bits, maxbits: bits };
    }
    case "expert": {
      const minexp = integerIn(configuration, "minexp", [-(2 ** 15), 2 ** 15]);
      return { minbits: count("minbits"), maxbits: count("maxbits"), maxprec: count("maxprec"), minexp };
    }
    default:
      throw badSetting("mode", configuration.mode);
  }
}

export const decode: Decode = (bytes, { most, configuration = {}, layout }) => {
  const stated = layoutIn({}, layout);
  const width = widthOf(stated);
  const dtype = `${isFloat(stated.dtype) ? "float" : "int"}${width === 8 ? 64 : 32}` as const;
  const field = { dtype, shape: stated.shape };
  const decoded = decodeField(bytes, 0, field, modeIn(configuration, field), (most * widthOf(field)) / width);
  if (dtype === "float32" && width < 4) return storedAs(valuesIn(decoded, field), stated);
  if (width >= 4) return decoded;
  // A narrow integer is centred on 0, and lies under the top bit.
  const [low, high] = DATA_TYPES[stated.dtype].range;
  const middle = (low + high + 1) / 2;
  const demoted = new Int32Array(decoded.buffer).map((value) => clamp((value >> (31 - 8 * width)) + middle, low, high));
  return storedAs(demoted, stated);
};
