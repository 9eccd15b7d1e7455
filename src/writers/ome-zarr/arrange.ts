import { isSampleAxis } from "../../formats/axes.ts";
import { nth } from "../../model/numbers.ts";
import { type Cutout, sortAxes } from "../cutout.ts";
import type { Arrangement } from "../writer.ts";

/** Version 0.5 wants time, then channels or one axis of another kind, then space. */
export function arrangeForZarr(cutout: Cutout): Arrangement {
  const { t, c, z, others } = sortAxes(cutout);
  const long = others.filter(({ size }) => size > 1);
  const kept = c || long.length > 0 ? long : others.slice(0, 1);
  const isColor = c && isSampleAxis(c, nth(cutout.level.shape, c.position));
  const channel = c && { ...c, type: "channel", ...(isColor && { name: "c" }) };
  const surplus = kept.slice(c ? 0 : 1).map(({ name }) => name);
  const notes = [
    ...(isColor ? ["The colours of each pixel become channels."] : []),
    ...(surplus.length > 0
      ? [
          `OME-Zarr 0.5 has no place for ${surplus.join(" and ")}. The file keeps every axis, so some programs will refuse it; one position of each gives a file that all read.`,
        ]
      : []),
  ];
  const outer = [t, channel, ...kept, z].filter((axis) => axis !== undefined);
  return { outer, dtype: cutout.level.dtype, alignment: 1, notes };
}
