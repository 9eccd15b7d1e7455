import type { FormatName } from "../model/image.ts";
import { reader as omeZarr } from "./ome-zarr/reader.ts";
import type { Reader } from "./reader.ts";

/** OME-Zarr is the usual case and comes with the worker; any other reader should be imported on first use. */
export const READERS: Record<FormatName, () => Promise<Reader>> = {
  "ome-zarr": async () => omeZarr,
};
