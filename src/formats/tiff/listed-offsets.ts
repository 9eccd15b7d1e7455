/** Lists of where a file's pages lie, which spare the walk along its chain. They may be stale, and are not trusted. */

import * as v from "valibot";
import { joinUrl } from "../../stores/url.ts";
import { failedAsAbsent } from "../absence.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { readText } from "../json.ts";
import { readIndexMap } from "./micro-manager-index.ts";

const OME_ENDING = /\.ome\.(tiff?|btf|tf[28])$/i;

const Offsets = v.pipe(v.string(), v.parseJson(), v.array(v.pipe(v.number(), v.safeInteger())));

/** Micro-Manager's own index, else the `offsets.json` that Viv's tools write beside an OME-TIFF. */
export async function listedOffsets(file: ByteFile): Promise<number[][]> {
  const indexMap = await readIndexMap(file);
  if (indexMap) return [indexMap.map(({ offset }) => offset)];
  if (!OME_ENDING.test(file.name)) return [];
  const names = [file.name.replace(OME_ENDING, ".offsets.json"), "offsets.json"];
  const texts = await Promise.all(
    names.map((name) => readText(file.shelf, joinUrl(file.url, `../${name}`)).catch(failedAsAbsent)),
  );
  return texts.map((text) => v.parse(v.fallback(Offsets, []), text));
}
