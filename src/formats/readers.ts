import type { FormatName } from "../model/image.ts";
import type { Opened, OpenRequest } from "../model/scene.ts";
import { reader as omeZarr } from "./ome-zarr/reader.ts";
import type { Reader, Shelf } from "./reader.ts";
import { FILE_FORMATS, formatNamed, ZARR } from "./table.ts";

/** OME-Zarr is the usual case and comes with the worker; any other reader is imported on first use. */
export async function readerOf(format: FormatName): Promise<Reader> {
  return format === ZARR ? omeZarr : formatNamed(format).reader();
}

export async function open(shelf: Shelf, request: OpenRequest): Promise<Opened> {
  const asZarr = () => omeZarr.open(shelf, request);
  if (request.context && !request.readers) return asZarr();
  const asFile = async () => {
    const { openFile } = await import("./file/byte-file.ts");
    const file = await openFile(shelf, request.url);
    const format = file && FILE_FORMATS.find(({ objection }) => !objection(file.head));
    return format && (await format.reader()).open(shelf, request);
  };
  return asZarr().catch(async (error: unknown) => (await asFile()) ?? Promise.reject(error));
}
