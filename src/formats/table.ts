import type { FormatName } from "../model/image.ts";
import { ViewerError } from "../model/problem.ts";
import { czi } from "./czi/format.ts";
import { lif } from "./lif/format.ts";
import { nd2 } from "./nd2/format.ts";
import type { FileFormat } from "./reader.ts";

/** OME-Zarr lies in a folder, and so is no `FileFormat`. */
export const ZARR = "ome-zarr";

/** Those with the surest signs come first. */
export const FILE_FORMATS: FileFormat[] = [czi, nd2, lif];

export function formatNamed(name: FormatName): FileFormat {
  const format = FILE_FORMATS.find((each) => each.name === name || each.aliases?.includes(name));
  if (format) return format;
  throw new ViewerError("unknown-reader", `There is no reader named "${name}".`, {
    advice: `The readers are ${[ZARR, ...FILE_FORMATS.map((each) => each.name)].join(", ")}.`,
  });
}
