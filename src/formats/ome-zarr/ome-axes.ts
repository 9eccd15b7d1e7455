/** Axes and coordinate systems as OME-Zarr declares them. */

import * as v from "valibot";
import { LIMITS } from "../../model/limits.ts";
import { abbreviated, lenient, Text } from "../json.ts";

/** RFC-4: what the axis points along, from low coordinates to high ones. */
const Orientation = v.pipe(
  abbreviated("value", v.object({ value: v.pipe(v.string(), v.regex(/^[a-z]+-to-[a-z]+$/)) })),
  v.transform(({ value }) => value),
);

const OmeAxis = abbreviated(
  "name",
  v.object({ name: Text, type: lenient(v.string()), unit: lenient(v.string()), orientation: lenient(Orientation) }),
);
export type OmeAxis = v.InferOutput<typeof OmeAxis>;

export const OmeAxes = v.pipe(
  v.array(OmeAxis),
  v.maxLength(LIMITS.axes, `should list no more axes than the limit of ${LIMITS.axes}`),
);

export const System = v.object({ name: Text, axes: OmeAxes });

/** A system that is named but never declared has no known axes. */
export interface System {
  name: string;
  axes?: OmeAxis[];
}

/** The orientation of an axis whose coordinates are multiplied by `factor`. */
export function orientationAlong({ orientation }: OmeAxis, factor: number): string | undefined {
  return factor < 0 ? orientation?.split("-to-").reverse().join("-to-") : orientation;
}
