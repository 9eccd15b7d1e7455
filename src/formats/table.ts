import { type FormatName, ZARR } from "../model/image.ts";
import { ViewerError } from "../model/problem.ts";
import { showUrl } from "../stores/url.ts";
import { czi } from "./czi/format.ts";
import { jpkl } from "./jpkl/format.ts";
import { lif } from "./lif/format.ts";
import { mrc } from "./mrc/format.ts";
import { nd2 } from "./nd2/format.ts";
import { pictures } from "./picture/formats.ts";
import type { FileFormat } from "./reader.ts";
import { tiff } from "./tiff/format.ts";

/** Those with the surest signs come first. */
export const FILE_FORMATS: FileFormat[] = [tiff, czi, nd2, lif, ...pictures, jpkl, mrc];

/** Case and punctuation count for nothing in the name of a reader. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, "");
}

function namesOf({ name, title, aliases = [], extensions }: FileFormat): string[] {
  return [name, title, ...aliases, ...extensions].map(plainName);
}

export function formatNamed(name: FormatName): FileFormat {
  const format =
    FILE_FORMATS.find((each) => each.name === name) ??
    FILE_FORMATS.find((each) => namesOf(each).includes(plainName(name)));
  if (format) return format;
  throw new ViewerError("unknown-reader", `There is no reader named "${name}".`, {
    advice: `The readers are ${[ZARR, ...FILE_FORMATS.map((each) => each.name)].join(", ")}.`,
  });
}

/** The formats that a name suggests, the one with the longest matching extension first. */
export function formatsSuggestedBy(url: string): FileFormat[] {
  const name = showUrl(url).toLowerCase();
  const match = ({ extensions }: FileFormat) =>
    Math.max(0, ...extensions.map((extension) => (name.endsWith(extension) ? extension.length : 0)));
  return FILE_FORMATS.filter(match).sort((a, b) => match(b) - match(a));
}

/** Whether an address is named like a Zarr folder or what may hold one, or lies inside such a folder. */
export function suggestsZarr(url: string): boolean {
  return formatsSuggestedBy(url).length === 0 && /\.(zarr|zip|ozx|json)(\/|$)/i.test(showUrl(url));
}
