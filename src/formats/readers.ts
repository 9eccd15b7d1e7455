import { type FormatName, ZARR } from "../model/image.ts";
import { ViewerError } from "../model/problem.ts";
import type { Address, Opened, OpenRequest, Reading } from "../model/scene.ts";
import { isOutage } from "./absence.ts";
import { reader as omeZarr } from "./ome-zarr/reader.ts";
import type { Reader, Shelf } from "./reader.ts";
import { formatNamed, formatsSuggestedBy, plainName, suggestsZarr } from "./table.ts";

/** The readers that are no file format. OME-Zarr is the usual case, and comes with the worker. */
const OTHERS = new Map<FormatName, () => Promise<Reader>>([
  [ZARR, async () => omeZarr],
  ["mosaic", async () => (await import("./mosaic/reader.ts")).reader],
  ["stack", async () => (await import("./several/stack.ts")).reader],
]);

export async function readerOf(format: FormatName): Promise<Reader> {
  return (OTHERS.get(format) ?? formatNamed(format).reader)();
}

function isZarr(name: string): boolean {
  return /^(ome)?(zarr|ngff)(v?[23])?$/.test(plainName(name));
}

export async function openAsStored(shelf: Shelf, request: OpenRequest): Promise<Opened> {
  const { url, context } = request;
  const isNamedAsFile = formatsSuggestedBy(url).length > 0;
  // Only what a Zarr group lists has a context and no reader. It is Zarr too, unless it is named as a file.
  const { listedBy = context && !isNamedAsFile ? ZARR : undefined, reader: asked = [] } = request;
  if (listedBy) return (await readerOf(listedBy)).open(shelf, request);
  const asZarr = () => omeZarr.open(shelf, request);
  const formats = asked.filter((name) => !isZarr(name)).map(formatNamed);
  if (asked.length > 0 && formats.length === 0) return asZarr();
  const choose = async (zarr: (() => Promise<Opened>) | undefined) =>
    (await import("./choose.ts")).choose(shelf, request, formats, zarr);
  if (asked.length > 0 && !asked.some(isZarr)) return choose(undefined);
  if (asked[0] === undefined ? isNamedAsFile : !isZarr(asked[0])) return choose(asZarr);
  return asZarr().catch((error: unknown) => {
    if (!(error instanceof ViewerError) || isOutage(error)) throw error;
    return choose(() => Promise.reject(error));
  });
}

export async function open(shelf: Shelf, request: OpenRequest): Promise<Opened> {
  const opened = await openAsStored(shelf, request);
  const isTiled = opened.node.kind === "image" && opened.node.tiles;
  return isTiled ? (await import("./mosaic/reader.ts")).placeTiles(shelf, request, opened) : opened;
}

/** One address for several sources, if some of them are parts of one whole. */
export async function join(shelf: Shelf, urls: string[], reading: Reading): Promise<Address | undefined> {
  if (!reading.stack && urls.every(suggestsZarr)) return undefined;
  return (await import("./several/join.ts")).joinSources(shelf, urls, reading);
}
