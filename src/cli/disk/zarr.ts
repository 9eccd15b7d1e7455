/** Tells from its metadata what a folder is. */

import { access, readFile } from "node:fs/promises";
import { join } from "node:path";
import { isJsonObject, type JsonObject } from "../../formats/json.ts";
import { classify } from "../../formats/ome-zarr/classify.ts";
import { decodeText } from "../../model/text.ts";
import { quoteUnsafeNumbers } from "../../stores/json-text.ts";

export const ZARR_FILES = ["zarr.json", ".zattrs", ".zarray", ".zgroup", ".zmetadata"];

/** `image` is whatever the viewer opens by itself, such as a plate. Any other `folder` has to be looked into. */
export type FolderKind = "image" | "folder" | "list of values";

export async function isZarr(folder: string): Promise<boolean> {
  return Promise.any(ZARR_FILES.map((name) => access(join(folder, name)))).then(
    () => true,
    () => false,
  );
}

export async function readJsonFile(file: string): Promise<unknown> {
  return JSON.parse(quoteUnsafeNumbers(decodeText(await readFile(file)), file));
}

async function readNode(folder: string): Promise<{ attributes: JsonObject; shape: unknown }> {
  const read = async (name: string) => {
    const document = await readJsonFile(join(folder, name)).catch((error: NodeJS.ErrnoException) => {
      if (!error.code?.startsWith("E")) throw error;
    });
    return isJsonObject(document) ? document : {};
  };
  const [v3, attributes, array] = await Promise.all([read("zarr.json"), read(".zattrs"), read(".zarray")]);
  return { attributes: isJsonObject(v3.attributes) ? v3.attributes : attributes, shape: v3.shape ?? array.shape };
}

async function readKind(folder: string): Promise<FolderKind> {
  if (!(await isZarr(folder))) return "folder";
  const { attributes, shape } = await readNode(folder);
  if (Array.isArray(shape)) return shape.length >= 2 ? "image" : "list of values";
  if (classify(attributes).kind !== "plain" || attributes.spatialdata_attrs) return "image";
  // Early bioformats2raw marks its series in no other way.
  return classify((await readNode(join(folder, "0"))).attributes).kind === "image" ? "image" : "folder";
}

/** One with broken metadata counts as an image, so that the viewer says what is wrong with it. */
export function kindOf(folder: string): Promise<FolderKind> {
  return readKind(folder).catch(() => "image");
}
