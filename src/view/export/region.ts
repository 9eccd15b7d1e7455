/** Has the workers write a region of an image as a file. */

import { ZARR } from "../../model/image.ts";
import { warning } from "../../model/problem.ts";
import { PRIORITY } from "../../workers/demand.ts";
import type { ExportPlan } from "../../writers/writer.ts";
import type { Session } from "../session.ts";

/** The ends of a long job. */
export interface Watch {
  signal?: AbortSignal;
  onProgress?(share: number): void;
}

/** `caution` tells of chunks that the source does not store. */
export async function writeRegion(session: Session, plan: ExportPlan, { signal, onProgress }: Watch = {}) {
  const call = session.loader.call("exportRegion", plan, PRIORITY.check, ({ share }) => onProgress?.(share));
  const cancelled = new Promise<never>((_, reject) => {
    signal?.addEventListener("abort", () => reject(signal.reason));
  });
  const { file, hasGaps } = await Promise.race([call.result, cancelled]).finally(call.cancel);
  if (!file) throw new Error("The export ended without a file.");
  const { name, level, reader } = plan.cutout;
  const caution = hasGaps
    ? `Parts of ${name || "the image"} are not stored in the source. The export has ${level.fill} there.`
    : undefined;
  // Zarr leaves out chunks of the fill value by design. In a file, they may be planes that were lost.
  if (caution && reader !== ZARR) session.notify(warning("export-gaps", caution));
  return { file, caution };
}
