import type { Level } from "../../model/image.ts";
import type { Store } from "../../stores/store.ts";
import { joinUrl, lastSegment } from "../../stores/url.ts";
import { failedAsAbsent } from "../absence.ts";
import { readText } from "../json.ts";
import { storageOf } from "../zarr/array.ts";

/** The metadata files at an address and those of its levels, as they are written. Any that is absent is left out. */
export async function documents(store: Store, url: string, levels: Level[]): Promise<{ name: string; text: string }[]> {
  const fileOf = (level: Level) => (storageOf(level).format === 3 ? "zarr.json" : ".zarray");
  const paths = ["zarr.json", ".zattrs", ...levels.map((level) => `${level.path}/${fileOf(level)}`.replace(/^\//, ""))];
  const files = [...new Set(paths)].map((name) => ({ name, file: joinUrl(url, name) }));
  if (/\.json$/i.test(lastSegment(url))) files.unshift({ name: lastSegment(url), file: url });
  const found = await Promise.all(
    files.map(async ({ name, file }) => ({ name, text: (await readText(store, file).catch(failedAsAbsent)) ?? "" })),
  );
  // Some servers answer any unknown path with a web page.
  return found.filter(({ text }) => /^\s*[^\s<]/.test(text));
}
