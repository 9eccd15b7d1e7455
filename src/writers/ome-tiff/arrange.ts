import { nth } from "../../model/numbers.ts";
import type { DataType } from "../../model/pixels.ts";
import { ViewerError } from "../../model/problem.ts";
import { formatNumber } from "../../model/units.ts";
import { type CutAxis, type Cutout, sortAxes } from "../cutout.ts";
import type { Arrangement } from "../writer.ts";
import { omeUnitOf } from "./units.ts";

/** For the types that OME-TIFF lacks. Its one-bit type is left alone, since few programs read that. */
const SUBSTITUTES: Partial<Record<DataType, DataType>> = {
  bool: "uint8",
  float16: "float32",
  int64: "int32",
  uint64: "uint32",
};

function calibrationNotes(axis: CutAxis): string[] {
  const { name, scale, unit } = axis;
  if (omeUnitOf(axis)) return scale < 0 ? [`OME-TIFF cannot say that ${name} runs backwards.`] : [];
  const step = `${formatNumber(scale)} ${unit ?? "(no unit)"}`;
  return unit || scale !== 1 ? [`OME-TIFF cannot hold the step along ${name}, which is ${step}.`] : [];
}

/** OME-TIFF has t, c, z, y and x, and the colours of a pixel. An axis of another kind takes z or t, if one is free. */
export function arrangeForTiff(cutout: Cutout): Arrangement {
  const { level, across, down, rgbAxis: samples } = cutout;
  const { others, ...slots } = sortAxes(cutout, samples);

  const notes: string[] = [];
  const extra = others.filter((axis) => axis.size > 1);
  const free = (["z", "t"] as const).filter((name) => (slots[name]?.size ?? 1) === 1);
  if (extra.length > free.length) {
    const names = extra.map(({ name }) => name).join(" and ");
    throw new ViewerError("export-axes", `OME-TIFF has only the axes t, c, z, y and x, and so no room for ${names}.`, {
      advice: `Export one position of ${extra.length > 1 ? "each" : names} at a time, or as OME-Zarr, which keeps every axis.`,
    });
  }
  for (const [i, axis] of extra.entries()) slots[nth(free, i)] = axis;
  for (const [name, axis] of Object.entries({ t: slots.t, z: slots.z, y: down, x: across })) {
    if (axis && axis.size > 1 && axis.name.toLowerCase() !== name)
      notes.push(`In OME-TIFF the axis ${axis.name} is written as ${name}.`);
  }

  const outer = (["t", "c", "z"] as const).flatMap((name) => (slots[name] ? [{ ...slots[name], name }] : []));
  const calibrated = [...outer.filter(({ name }) => name !== "c"), { ...down, name: "y" }, { ...across, name: "x" }];
  notes.push(...calibrated.flatMap(calibrationNotes));
  const dtype = SUBSTITUTES[level.dtype] ?? level.dtype;
  if (dtype !== level.dtype) {
    const condition = level.dtype.endsWith("int64") ? ", if they all fit" : "";
    notes.push(`OME-TIFF has no ${level.dtype}, so the same values are written as ${dtype}${condition}.`);
  }
  return { outer, samples, dtype, alignment: 16, notes };
}
