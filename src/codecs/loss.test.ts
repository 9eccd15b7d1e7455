import { expect, test } from "vitest";
import { isLossy } from "./loss.ts";

// The image codecs are judged by what Python made of their fixtures, in image/arrays.test.ts.
test.each([
  ["zstd", { level: 3 }, "uint16", false],
  ["constructor", {}, "uint16", false],
  ["bitround", { keepbits: 10 }, "float32", true],
  ["bitround", { keepbits: 23 }, "float32", false],
  ["quantize", { digits: 2 }, "float64", true],
  ["fixedscaleoffset", { offset: 0, scale: 10 }, "float32", true],
  ["fixedscaleoffset", { offset: 1000, scale: 1 }, "uint16", false],
  ["astype", { decode_dtype: "<f8", encode_dtype: "<f4" }, "float64", true],
  ["astype", { decode_dtype: "float32", encode_dtype: "int32" }, "float32", true],
  ["astype", { decode_dtype: "|u1", encode_dtype: "<u2" }, "uint8", false],
  ["delta", { dtype: "<f8", astype: "<f4" }, "float64", true],
  ["delta", { dtype: "<i4", astype: "|i1" }, "int32", false],
  ["cast_value", { data_type: "uint8" }, "float32", true],
  ["zfpy", { mode: 4, tolerance: -1, rate: -1, precision: -1 }, "float32", false],
  ["zfpy", { mode: 4, tolerance: 0.01, rate: -1, precision: -1 }, "float32", true],
  ["zfp", { mode: null, level: null }, "float32", false],
  ["zfp", { mode: "R" }, "float32", false],
  ["zfp", { mode: "r", level: 8 }, "float32", true],
  ["lerc", { level: 0.5 }, "uint16", false],
  ["jpegxl", { level: 90 }, "uint16", true],
  ["jpegxl", { distance: 1, lossless: true }, "uint16", false],
])("%s with %j on %s is lossy: %s", (name, settings, dtype, expected) => {
  expect(isLossy(name, settings, dtype)).toBe(expected);
});
