/** Synthetic images to export, each with what its export must hold. */

import { Float16Array } from "@petamoriken/float16";
import { writeImage } from "../scripts/zarr/write.ts";
import { apiOver } from "./api.ts";
import { storeOver } from "./viewer.ts";

const space = (name, unit = "micrometer") => ({ name, type: "space", unit });

/** Differs along every axis, and fits a signed byte. */
export const ramp = ({ t = 0, c = 0, s = 0, z = 0, y = 0, x = 0, angle = 0 }) =>
  (x * 7 + y * 13 + z * 29 + (c + s) * 41 + t * 53 + angle * 61) % 127;

const EXTREME_VALUES = {
  bool: (value) => value % 2,
  uint8: (value) => 255 - value,
  int8: (value) => -value,
  uint16: (value) => 65535 - value,
  int16: (value) => value - 32768,
  uint32: (value) => 2 ** 32 - 1 - value,
  int32: (value) => value - 2 ** 31,
  uint64: (value) => 2n ** 64n - 1n - BigInt(value),
  int64: (value) => BigInt(value) - 2n ** 63n,
  float16: (value) => value / 8 - 3,
  float32: (value) => value / 1024 - 1,
  float64: (value) => value / 3 + 1e15,
};
const IN_TIFF = { bool: "uint8", float16: "float32" };

/**
 * `source` is written with `value`, a function of positions by name. `expected` is by the export's axes, in its order:
 * each has the source's name for it, the first position and the size, and where calibrated its step, origin and unit.
 */
export const EXPORTS = [
  {
    name: "a box of the second level of five axes",
    source: {
      axes: [
        { name: "t", type: "time", unit: "minute" },
        { name: "c", type: "channel" },
        space("z"),
        space("y"),
        space("x"),
      ],
      dtype: "uint16",
      levels: [
        { shape: [3, 3, 5, 40, 60], scale: [2, 1, 1.5, 0.25, 0.125] },
        {
          shape: [3, 3, 5, 20, 30],
          chunks: [2, 2, 2, 8, 7],
          scale: [2, 1, 1.5, 0.5, 0.25],
          translation: [10, 0, 3, 100, -50],
        },
      ],
      omero: {
        channels: [
          { label: "DAPI", color: "0000FF" },
          { label: 'α <β> & "γ"', color: "FF8000" },
          { label: "Actin", color: "00FF00" },
        ],
      },
    },
    request: { level: 1, ranges: { t: [1, 3], c: [1, 3], z: [1, 4], y: [3, 19], x: [5, 30] } },
    expected: {
      t: { from: 1, size: 2, step: 2, origin: 12, unit: "minute" },
      c: { from: 1, size: 2 },
      z: { from: 1, size: 3, step: 1.5, origin: 4.5, unit: "micrometer" },
      y: { from: 3, size: 16, step: 0.5, origin: 101.5, unit: "micrometer" },
      x: { from: 5, size: 25, step: 0.25, origin: -48.75, unit: "micrometer" },
    },
    channels: [
      ['α <β> & "γ"', "#ff8000"],
      ["Actin", "#00ff00"],
    ],
  },
  {
    name: "a plane of several tiles",
    source: {
      axes: [space("y", "nanometer"), space("x", "nanometer")],
      levels: [{ shape: [520, 1040], chunks: [100, 700], scale: [4, 4] }],
    },
    request: { ranges: { y: [3, 520], x: [10, 1039] } },
    expected: {
      y: { from: 3, size: 517, step: 4, origin: 12, unit: "nanometer" },
      x: { from: 10, size: 1029, step: 4, origin: 40, unit: "nanometer" },
    },
    levels: 4,
  },
  {
    name: "axes in another order",
    source: { axes: "xczy", order: "F", levels: [{ shape: [9, 2, 3, 6], chunks: [4, 2, 2, 4] }] },
    expected: { c: { size: 2 }, z: { size: 3 }, y: { size: 6 }, x: { size: 9 } },
  },
  ...["ome-tiff", "ome-zarr"].map((format) => {
    const [plane, colors] = [
      { y: { size: 7 }, x: { size: 300 } },
      { of: "s", size: 3 },
    ];
    return {
      name: "RGB pixels",
      formats: [format],
      source: { axes: "yxs", levels: [{ shape: [7, 300, 3], chunks: [4, 200, 2] }] },
      expected: format === "ome-tiff" ? { ...plane, s: colors } : { c: colors, ...plane },
      levels: 2,
    };
  }),
  {
    name: "labels of 64 bits",
    source: {
      axes: "yx",
      dtype: "int64",
      levels: [{ shape: [4, 300] }],
      attributes: { "image-label": { colors: [{ "label-value": 7000, rgba: [1, 2, 3, 255] }] } },
    },
    value: (at) => BigInt(1000 * ramp(at)),
    tiffType: "int32",
    expected: { y: { size: 4 }, x: { size: 300 } },
    levels: 2,
  },
  {
    name: "six axes",
    formats: ["ome-zarr"],
    source: {
      axes: [{ name: "angle", unit: "degree" }, ...["t", "c", "z", "y", "x"].map((name) => ({ name }))],
      levels: [{ shape: [2, 2, 2, 2, 3, 4] }],
    },
    expected: { t: { size: 2 }, c: { size: 2 }, angle: { size: 2 }, z: { size: 2 }, y: { size: 3 }, x: { size: 4 } },
  },
  {
    name: "a stack along an axis of another kind",
    formats: ["ome-tiff"],
    source: { axes: [{ name: "angle" }, { name: "y" }, { name: "x" }], levels: [{ shape: [3, 3, 4] }] },
    expected: { z: { of: "angle", size: 3 }, y: { size: 3 }, x: { size: 4 } },
  },
  ...Object.entries(EXTREME_VALUES).map(([dtype, spread]) => ({
    name: dtype,
    formats: dtype.endsWith("int64") ? ["ome-zarr"] : undefined,
    source: { axes: "yx", dtype, bigEndian: true, levels: [{ shape: [3, 5], chunks: [2, 2] }] },
    value: (at) => spread(ramp(at)),
    tiffType: IN_TIFF[dtype],
    expected: { y: { size: 3 }, x: { size: 5 } },
  })),
].flatMap(({ formats = ["ome-tiff", "ome-zarr"], ...each }) =>
  formats.map((format) => ({
    value: ramp,
    levels: 1,
    ...each,
    format,
    ending: format === "ome-tiff" ? ".ome.tif" : ".ozx",
    dtype: (format === "ome-tiff" && each.tiffType) || each.source.dtype || "uint8",
  })),
);

export function exportNamed(name, format) {
  return EXPORTS.find((each) => each.name === name && each.format === format);
}

export async function filesOf({ source, value }) {
  const files = new Map();
  const names = [...source.axes].map((axis) => axis.name ?? axis);
  const named = (index) => {
    const at = {};
    for (const [i, name] of names.entries()) at[name] = index[i];
    return at;
  };
  await writeImage(files, "source.zarr", { ...source, value: (index) => value(named(index)) });
  return files;
}

export async function exportOf(each, files?): Promise<Uint8Array> {
  const api = apiOver(storeOver(files ?? (await filesOf(each))), "source.zarr");
  const blob = await api.exportRegion({ image: "", format: each.format, ...each.request });
  return new Uint8Array(await blob.arrayBuffer());
}

const ARRAYS = { bool: Uint8Array, float16: Float16Array, int64: BigInt64Array, uint64: BigUint64Array };

/** All values, with the last axis running fastest. */
export function expectedValues({ expected, value, dtype }) {
  const values = [];
  const visit = ([first, ...rest], at) => {
    const [name, { of = name, from = 0, size }] = first;
    for (let i = 0; i < size; i++) {
      at[of] = from + i;
      if (rest.length > 0) visit(rest, at);
      else values.push(value(at));
    }
  };
  visit(Object.entries(expected), {});
  const Values = ARRAYS[dtype] ?? globalThis[`${dtype[0].toUpperCase()}${dtype.slice(1)}Array`];
  return Values.from(values, dtype.endsWith("int64") ? BigInt : Number);
}
