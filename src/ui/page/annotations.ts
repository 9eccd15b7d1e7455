/** The little of annotations that is needed before there are any. The rest loads on first use. */

import { messageOf } from "../../model/problem.ts";
import { decodeText } from "../../model/text.ts";
import { countOf } from "../../view/annotations/carried.ts";
import type { Session } from "../../view/session.ts";

function reporterTo(session: Session): (error: unknown) => void {
  return (error) => {
    const message = `The code for annotations did not load (${messageOf(error)}). Reload the page; its address keeps your view.`;
    session.notify({ severity: "error", code: "interface", message });
  };
}

/** Has annotations painted from when a View first has any. */
export function followAnnotations(session: Session): void {
  const stop = session.store.subscribe(({ view: { annotations } }) => {
    if (!annotations?.omitted && countOf(annotations) === 0) return;
    stop();
    session
      .track(import("../measure/layer.ts").then(({ attachLayer }) => attachLayer(session)))
      .catch(reporterTo(session));
  });
}

const SNIFFED_BYTES = 4096;
const GEOJSON_MARK =
  /"type"\s*:\s*"(Feature|FeatureCollection|(Multi)?(Point|LineString|Polygon))"|"(features|coordinates)"\s*:\s*\[/;

/** A `.json` may also be a saved View or a list of references, so its start has to tell. */
export async function isGeoJson(file: File): Promise<boolean> {
  if (!/\.json$/i.test(file.name)) return /\.geojson(\.gz)?$/i.test(file.name);
  const start = await file
    .slice(0, SNIFFED_BYTES)
    .arrayBuffer()
    .catch(() => new ArrayBuffer(0));
  return file.name !== "zarr.json" && GEOJSON_MARK.test(decodeText(new Uint8Array(start)));
}

export async function takeGeoJson(session: Session, file: File): Promise<void> {
  const loading = import("../../view/annotations/load.ts").then(({ loadAnnotations }) =>
    loadAnnotations(session, file),
  );
  await session.track(loading).catch(reporterTo(session));
}
