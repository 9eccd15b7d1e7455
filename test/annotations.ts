/** Synthetic images to annotate, and the steps that tests of annotations share. */

import { writeImage } from "../scripts/zarr/write.ts";
import { apply } from "../src/model/geometry.ts";
import { levelWithin, measure, targetOf } from "../src/view/annotations/measure.ts";
import { sheetsOf } from "../src/view/annotations/sheets.ts";
import { openViewer } from "./viewer.ts";

export const space = (name, unit = "micrometer") => ({ name, type: "space", unit });

/** Two channels of 5 × 23 × 31 pixels, each 2 × 0.25 × 0.5 µm, in chunks that divide none of those. */
export async function openStack(options = {}, view = {}) {
  const files = new Map();
  await writeImage(files, "a", {
    axes: [{ name: "c", type: "channel" }, space("z"), space("y"), space("x")],
    dtype: "uint16",
    levels: [{ shape: [2, 5, 23, 31], chunks: [1, 2, 10, 12], scale: [1, 2, 0.25, 0.5] }],
    value: ([c, z, y, x]) => 10000 * c + 1000 * z + 31 * y + x,
    ...options,
  });
  return { files, ...(await openViewer(files, "a", view)) };
}

export async function measured({ session }, annotation, budget?) {
  const target = await targetOf(session.state, annotation);
  return measure(session, target, { signal: new AbortController().signal }, levelWithin(target, budget));
}

export const listed = ({ session }) => Object.values(session.state.view.annotations?.items ?? {});

/** Where a point of an image's pixel space lies on the canvas. */
export function onCanvas({ session }, point, key = "") {
  return apply(sheetsOf(session.state).find(({ entry }) => entry.key === key).toScreen, point);
}
