/** From the place of a plane to its directory, in whichever file that lies. */

import { ViewerError } from "../../model/problem.ts";
import { count } from "../../model/text.ts";
import { joinUrl, showUrl } from "../../stores/url.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { chainOf } from "./chain.ts";
import { Directory } from "./directory.ts";
import { firstPlane, type Locate, type Place, planesIn, type Series } from "./series.ts";
import { TAG } from "./tags.ts";

export const KEEP_TOGETHER =
  "Keep the files of a set in one folder, under their own names, and open or drop them together.";

const MOST_PLANES = 2 ** 22;

/** A directory, with the file that it lies in. */
export interface Found {
  file: ByteFile;
  page: Directory;
}

export async function fileAt(opened: ByteFile, path: string | undefined): Promise<ByteFile | undefined> {
  return path === undefined ? opened : opened.sibling(path);
}

/** `what` is as in "the plane z 4/10". */
export async function findPage(opened: ByteFile, place: Place, what: string): Promise<Found> {
  const file = await fileAt(opened, place.path);
  if (!file) {
    throw new ViewerError(
      "not-found",
      `There is no file at ${showUrl(joinUrl(opened.url, `../${place.path}`))}, which holds ${what}.`,
      {
        advice: KEEP_TOGETHER,
      },
    );
  }
  const chain = await chainOf(file);
  const page = await chain.page(file, place.page);
  if (page) return { file, page };
  throw new ViewerError(
    "truncated",
    `${showUrl(file.url)} ends after ${count(chain.pages.length, "page")}, without ${what}.`,
    {
      advice: "The file is cut short, or was never finished; copy it again.",
    },
  );
}

export async function subDirectoryOf({ file, page }: Found, position: number): Promise<Directory> {
  const [offset] = await page.numbers(TAG.SubIFDs, position, 1);
  if (!offset) throw file.damaged("a page lacks a level that the first page has");
  return Directory.read(file, (await chainOf(file)).header, offset);
}

/** To be called before anything is done for each plane. */
export function checkSize(file: ByteFile, { dimensions }: Series): void {
  const planes = planesIn(dimensions);
  if (!dimensions.every(({ size }) => Number.isInteger(size) && size > 0))
    throw file.damaged("it gives an axis no length");
  if (planes > MOST_PLANES) {
    const [claimed, limit] = [planes, MOST_PLANES].map((number) => number.toLocaleString("en"));
    throw new ViewerError("limit", `An image in ${showUrl(file.url)} has ${claimed} planes; the limit is ${limit}.`);
  }
}

/** That of the first plane that has a place and for which `has` holds, if there is one. */
export async function firstPage(
  file: ByteFile,
  series: Series,
  locate: Locate,
  has: (plane: number) => unknown = locate,
): Promise<Found> {
  checkSize(file, series);
  const place = locate(firstPlane(series.dimensions, has) ?? firstPlane(series.dimensions, locate) ?? 0);
  if (!place) throw file.damaged("its metadata gives an image no pixels");
  return findPage(file, place, "the first plane of this image");
}
