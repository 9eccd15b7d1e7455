import type { Axis } from "../../model/image.ts";
import type { DataType } from "../../model/pixels.ts";

interface Mode {
  dtype: DataType;
  /** The axis of the values that make up one pixel. */
  within?: Axis & { size: number };
}

/** Two pixels to a byte, the first in the low half. Each row starts with a new byte. */
export const NIBBLES = 101;

/** The real part, then the imaginary one. */
const COMPLEX = { within: { name: "part", size: 2 } };

export const MODES: Record<number, Mode | undefined> = {
  0: { dtype: "uint8" },
  1: { dtype: "int16" },
  2: { dtype: "float32" },
  3: { dtype: "int16", ...COMPLEX },
  4: { dtype: "float32", ...COMPLEX },
  5: { dtype: "int16" },
  6: { dtype: "uint16" },
  7: { dtype: "int32" },
  12: { dtype: "float16" },
  16: { dtype: "uint8", within: { name: "s", size: 3 } },
  [NIBBLES]: { dtype: "uint8" },
};
