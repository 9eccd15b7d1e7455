/** Finds the reader for an address by what is there, and explains why if there is none. */

import { ViewerError } from "../model/problem.ts";
import type { Opened, OpenRequest } from "../model/scene.ts";
import { showUrl } from "../stores/url.ts";
import { isOutage, isRefusal } from "./absence.ts";
import { type ByteFile, openFile } from "./file/byte-file.ts";
import type { FileFormat, Shelf } from "./reader.ts";
import { FILE_FORMATS, formatsSuggestedBy, suggestsZarr } from "./table.ts";
import { refusalOf } from "./unread.ts";

/** A failure as a value. A cancellation, or a fault of our own, still ends everything. */
function failure(error: unknown): ViewerError {
  if (error instanceof ViewerError) return error;
  throw error;
}

/** Servers have many answers for a path beneath a file. */
function saysNoZarr(error: ViewerError): boolean {
  return isRefusal(error) || ["not-found", "http-status", "redirected"].includes(error.code);
}

function noneFits(file: ByteFile, formats: FileFormat[], triedZarr: boolean, isForced: boolean): ViewerError {
  const { url, head } = file;
  if (head.length === 0) return new ViewerError("truncated", `${showUrl(url)} is empty.`, { advice: "Copy it again." });
  const findings = formats.map(({ title, objection }) => `${title}: ${objection(head)}`);
  if (triedZarr) findings.push("OME-Zarr: no zarr.json or .zattrs beneath it");
  const fitting = FILE_FORMATS.find(({ objection }) => !objection(head));
  const which = isForced ? "None of the readers asked for fits" : "No reader fits";
  return new ViewerError("unknown-format", `${which} ${showUrl(url)}. ${findings.join("; ")}.`, {
    advice: fitting
      ? `It seems to be ${fitting.title}: leave out reader=, or give reader=${fitting.name}.`
      : "If it is an image, convert it to OME-Zarr with bioformats2raw.",
  });
}

/** Gives the failure of the first format that took the file for its own, if none can read it. */
async function tryEach(file: ByteFile, request: OpenRequest, formats: FileFormat[]): Promise<Opened | undefined> {
  let first: ViewerError | undefined;
  for (const format of formats.filter(({ objection }) => !objection(file.head))) {
    const outcome = await (await format.reader()).open(file.shelf, request).catch(failure);
    if (!(outcome instanceof ViewerError)) return outcome;
    first ??= outcome;
  }
  if (first) throw first;
  return undefined;
}

/** Tries a file, then Zarr, then a folder of files. `forced` is empty unless the user has named readers. */
export async function choose(
  shelf: Shelf,
  request: OpenRequest,
  forced: FileFormat[],
  asZarr: (() => Promise<Opened>) | undefined,
): Promise<Opened> {
  const { url } = request;
  const [suggested, isForced] = [formatsSuggestedBy(url), forced.length > 0];
  const formats = isForced ? forced : [...new Set([...suggested, ...FILE_FORMATS])];
  const found = await openFile(shelf, url).catch(failure);
  if (found instanceof ViewerError && isOutage(found) && suggested.length > 0) throw found;
  const file = found instanceof ViewerError ? undefined : found;
  if (file) {
    const fits = formats.some(({ objection }) => !objection(file.head));
    const refusal = isForced && fits ? undefined : refusalOf(file, fits);
    if (refusal) throw refusal;
    const opened = await tryEach(file, request, formats);
    if (opened) return opened;
  }

  const zarr = await asZarr?.().catch(failure);
  if (zarr && !(zarr instanceof ViewerError)) return zarr;
  const isFileExpected = !zarr || suggested.length > 0;
  if (zarr && !isFileExpected && !saysNoZarr(zarr)) throw zarr;
  // What a server gives for the address of a folder is no explanation of a Zarr that is missing.
  if (file && (isFileExpected || (file.size > 0 && !suggestsZarr(url))))
    throw noneFits(file, formats, !!zarr, isForced);
  const names = file || suggestsZarr(url) ? undefined : await shelf.list?.(url).catch(() => undefined);
  const folder = names && (await (await import("./several/join.ts")).openFolder(shelf, request, names));
  if (folder) return folder;
  if (zarr && (!isFileExpected || !saysNoZarr(zarr))) throw zarr;
  if (found instanceof ViewerError) throw found;
  throw new ViewerError("not-found", `There is no file at ${showUrl(url)}.`, {
    advice: "Check the address: it should be that of the file itself, not of a page about it.",
  });
}
