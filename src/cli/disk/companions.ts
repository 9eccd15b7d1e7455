/** The other files that a file cannot be shown without. */

import { type FileHandle, open, readFile, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { isJsonObject } from "../../formats/json.ts";
import { Directory, readHeader, type Source } from "../../formats/tiff/directory.ts";
import { parseXml } from "../../formats/xml.ts";
import { LIMITS } from "../../model/limits.ts";
import { ViewerError } from "../../model/problem.ts";
import { holdsReferences, ReferenceTable } from "../../stores/references/table.ts";
import { Targets } from "../../stores/references/targets.ts";
import { decodePath } from "../../stores/url.ts";
import { isPlainName } from "../http/files.ts";
import { isZarr, readJsonFile } from "./zarr.ts";

/** The viewer's own table of formats would bring every reader and codec into the command. A test keeps the two alike. */
export const IMAGE_FILE =
  /\.(zip|ozx|tiff?|tf[28]|btf|qptiff|svs|lsm|stk|ome|nd2|lif|czi|dv|r3d|mrcs?|rec|st|ali|ccp4|a?png|jpe?g|jfif|gif|webp|jpkl)$/i;

const OME_XML = /\.ome(\.xml)?$/i;
const TIFF = /\.(tiff?|tf[28]|btf)$/i;
const OME_TIFF = /\.ome\.(tiff?|tf[28]|btf)$/i;

async function descriptionIn(file: FileHandle): Promise<string> {
  const { size } = await file.stat();
  const source: Source = {
    size,
    holds: (offset, length) => offset + length <= size && length <= LIMITS.metadataBytes,
    metadata: async (offset, length) => (await file.read(new Uint8Array(length), 0, length, offset)).buffer,
    damaged: (fault) => new ViewerError("invalid-file", fault),
  };
  const header = readHeader(await source.metadata(0, 16, "its header"));
  return (await (await Directory.read(source, header, header.first)).descriptions()).join("");
}

async function omeXmlOf(path: string): Promise<string> {
  if (OME_XML.test(path)) return readFile(path, "utf8");
  if (!TIFF.test(path)) return "";
  const file = await open(path);
  return descriptionIn(file).finally(() => file.close());
}

/** Only the distinct values are parsed, since OME-XML may run to tens of megabytes and names a file for each plane. */
function valuesIn(xml: string, attribute: string): string[] {
  const pairs = new Set(xml.match(new RegExp(String.raw`\s${attribute}\s*=\s*("[^"]*"|'[^']*')`, "g")));
  return [...pairs].flatMap((pair) => parseXml(`<a${pair}/>`, attribute).attributes[attribute] ?? []);
}

/** What a file says is not trusted: it can name only what lies in or under its own folder, and is not hidden. */
function beside(file: string, paths: string[]): string[] {
  return [...new Set(paths)].flatMap((path) => {
    const names = path.replace(/^\.[\\/]|\/$/g, "").split(/[\\/]/);
    const isOpen = (name: string) => isPlainName(name) && !/^\.(?!z(array|attrs|group)$)/.test(name);
    return names.every(isOpen) ? [join(dirname(file), ...names)] : [];
  });
}

async function namedInOme(file: string, attribute: "FileName" | "MetadataFile"): Promise<string[]> {
  const named = beside(file, valuesIn(await omeXmlOf(file), attribute));
  return named.filter((path) => TIFF.test(path) || OME_XML.test(path));
}

/** The files of a multi-file OME-TIFF, from any one of them. A file that cannot be read has none. */
export async function partsOf(file: string): Promise<string[]> {
  try {
    const [master = file] = await namedInOme(file, "MetadataFile");
    const parts = await namedInOme(master, "FileName");
    // A lone file names itself, but perhaps by a name that it no longer has.
    return master === file && TIFF.test(file) && parts.length < 2 ? [] : [master, ...parts];
  } catch {
    return [];
  }
}

function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return Array.isArray(value) || isJsonObject(value) ? Object.values(value).flatMap(textsIn) : [];
}

async function only(paths: string[], test: (path: string) => Promise<boolean>): Promise<string[]> {
  const passed = await Promise.all(paths.map((path) => test(path).catch(() => false)));
  return paths.filter((_, index) => passed[index]);
}

/** The targets of a reference file; or the images and tables that a collection or a saved view names. */
async function namedInJson(file: string): Promise<string[]> {
  const isFile = async (path: string) => (await stat(path)).isFile();
  const document = await readJsonFile(file);
  if (holdsReferences(document)) {
    const table = new ReferenceTable(file, document);
    const targets = new Targets(file, table);
    const paths = table.targets().flatMap((target) => targets.nearbyPaths(target));
    return only(beside(file, paths), isFile);
  }
  const paths = textsIn(document).flatMap((text) => [text, decodePath(text)]);
  const isData = (path: string) => (IMAGE_FILE.test(path) || /\.(csv|tsv)$/i.test(path) ? isFile(path) : isZarr(path));
  return only(beside(file, paths), isData);
}

export async function companionsOf(file: string): Promise<string[]> {
  if (/\.json$/i.test(file)) return namedInJson(file).catch(() => []);
  // Avivator keeps an index of an OME-TIFF's directories beside it.
  const indexes = OME_TIFF.test(file) ? [file.replace(OME_TIFF, ".offsets.json"), join(file, "../offsets.json")] : [];
  return [...indexes, ...(await partsOf(file))];
}
