import { type Cutout, isColor, sortAxes } from "../cutout.ts";
import type { Arrangement } from "../writer.ts";

/** Version 0.5 wants time, then channels or one axis of another kind, then space. */
export function arrangeForZarr(cutout: Cutout): Arrangement {
  const { t, c, z, others } = sortAxes(cutout);
  const long = others.filter(({ size }) => size > 1);
  const kept = c || long.length > 0 ? long : others.slice(0, 1);
  const channel = c && { ...c, type: "channel", ...(isColor(cutout, c) && { name: "c" }) };
  const unspatial = [cutout.down, cutout.across].find(({ type = "space" }) => type !== "space");
  const surplus = kept.slice(c ? 0 : 1).map(({ name }) => name);
  const notes = [
    ...(unspatial
      ? [
          `OME-Zarr 0.5 wants two axes of space, and ${unspatial.name} is none. The file keeps it, so some programs will refuse it.`,
        ]
      : []),
    ...(surplus.length > 0
      ? [
          `OME-Zarr 0.5 has no place for ${surplus.join(" and ")}. The file keeps every axis, so some programs will refuse it; one position of each gives a file that all read.`,
        ]
      : []),
  ];
  const outer = [t, channel, ...kept, z].filter((axis) => axis !== undefined);
  return { outer, dtype: cutout.level.dtype, alignment: 1, notes };
}
