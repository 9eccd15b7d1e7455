/** Has the workers write a region of an image as a file. */

import { ZARR } from "../../model/image.ts";
import { warning } from "../../model/problem.ts";
import { unlessAborted } from "../../stores/in-flight.ts";
import { PRIORITY } from "../../workers/queue/demand.ts";
import type { ExportPlan } from "../../writers/writer.ts";
import type { Session } from "../session.ts";
import { type Product, UNWATCHED } from "./watch.ts";

export async function writeRegion(session: Session, plan: ExportPlan, watch = UNWATCHED): Promise<Product> {
  const call = session.loader.call("exportRegion", plan, PRIORITY.check, ({ share }) => watch.onProgress(share));
  const { file, hasGaps } = await unlessAborted(call.result, watch.signal).finally(call.cancel);
  if (!file) throw new Error("The export ended without a file.");
  if (!hasGaps) return { file };
  const { level, reader } = plan.cutout;
  const caution = `Some chunks are not stored in the source. The export has its fill value there, ${level.fill}.`;
  // Zarr leaves out chunks of the fill value by design. In a file, they may be planes that were lost.
  if (reader !== ZARR) session.notify(warning("export-gaps", caution));
  return { file, caution };
}
