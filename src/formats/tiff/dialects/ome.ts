/** OME-TIFF: XML in the first page or in a companion file says which page of which file holds each plane. */

import { nth, spread } from "../../../model/numbers.ts";
import { messageOf, type Problem, ViewerError, warning } from "../../../model/problem.ts";
import { count, decodeText } from "../../../model/text.ts";
import { failedAsAbsent } from "../../absence.ts";
import type { ByteFile } from "../../file/byte-file.ts";
import { nameSome } from "../../file/planes.ts";
import { type Ome, type OmeImage, parseOme, type TiffData } from "../../ome-xml.ts";
import { chainOf } from "../chain.ts";
import { Directory } from "../directory.ts";
import { checkSize, firstPage, KEEP_TOGETHER } from "../find-page.ts";
import { sizeOf } from "../layout.ts";
import { readSummary } from "../micro-manager-index.ts";
import { checkPlanes, FILES_CHECKED } from "../missing-planes.ts";
import type { Dataset, Dialect, Opening, Series } from "../series.ts";
import { isOmeXml, isTiff } from "../signature.ts";
import { TAG } from "../tags.ts";
import { summaryDocuments } from "./micro-manager.ts";
import { groupsOf, namesOf } from "./ome-groups.ts";
import { type PathOf, seriesOf, withPagesInTurn } from "./ome-series.ts";
import { plain } from "./plain.ts";

const FORMAT = "OME-TIFF";
/** Room for padding behind the XML, where that is the last thing in a file. */
const PADDING_BYTES = 16;

async function xmlIn(file: ByteFile): Promise<string | undefined> {
  if (!isTiff(file.head)) return decodeText(await file.metadata(0, file.size, "its XML"));
  const { header } = await chainOf(file);
  return (await (await Directory.read(file, header, header.first)).descriptions()).find(isOmeXml);
}

/** A path that is absolute on the writer's machine can only mean a file in the same folder. */
function relativePath(fileName: string): string {
  const path = fileName.replaceAll("\\", "/").replace(/^(\.\/)+/, "");
  return /^(\/|[a-z]+:)/i.test(path) ? path.slice(path.lastIndexOf("/") + 1) : path;
}

/** Files get renamed, so the one that was opened is known by its UUID, or by being the only one. */
function pathsFor(file: ByteFile, { images }: Ome, ownUuid: string | undefined, holdsXml: boolean): PathOf {
  const all = images.flatMap(({ data }) => data);
  const names = new Map(all.flatMap(({ uuid, fileName }) => (uuid && fileName ? [[uuid, fileName]] : [])));
  // A run that names no file lies in the one that holds the XML.
  const isAlone = holdsXml && new Set(all.map(({ uuid, fileName = names.get(uuid ?? "") }) => fileName)).size < 2;
  // Some writers give every file of a set the same UUID.
  const isUuidTelling = all.every(
    ({ uuid, fileName }) => uuid !== ownUuid || !fileName || fileName === names.get(uuid ?? ""),
  );
  const ownName = file.name;
  return ({ uuid, fileName = names.get(uuid ?? "") }: TiffData) => {
    const path = fileName && relativePath(fileName);
    return isAlone || !path || path === ownName || (uuid && uuid === ownUuid && isUuidTelling) ? undefined : path;
  };
}

/** One file of a set is often copied alone. Where a large set has none of the files that are tried, it has none. */
async function absentAmong(file: ByteFile, paths: string[]): Promise<Set<string>> {
  const tried = spread(paths.length, FILES_CHECKED).map((i) => nth(paths, i));
  const found = await Promise.all(tried.map((path) => file.sibling(path)));
  const absent = tried.filter((_, i) => !found[i]);
  return new Set(absent.length === tried.length ? paths : absent);
}

/** Writers disagree on whether the samples of a pixel count as channels, so the first page has the last word. */
async function withTrueSamples(file: ByteFile, images: OmeImage[], pathOf: PathOf): Promise<OmeImage[]> {
  const lead = nth(images, 0);
  const series = seriesOf(lead, pathOf);
  checkSize(file, series);
  const found = await firstPage(file, series, nth(series.levels, 0)).catch(failedAsAbsent);
  const samples = found ? sizeOf(found.page).samples : lead.samples;
  return images.map((image) => (image.samples === lead.samples ? { ...image, samples } : image));
}

async function datasetOf(file: ByteFile, ome: Ome, pathOf: PathOf): Promise<Dataset> {
  const stored = ome.images.filter(({ data }) => data.length > 0);
  const files = [...new Set(stored.flatMap(({ data }) => data.flatMap((run) => pathOf(run) ?? [])))];
  const absent = await absentAmong(file, files);
  const isAbsent = ({ data }: OmeImage) => data.every((run) => absent.has(pathOf(run) ?? ""));
  const present = stored.filter((image) => !isAbsent(image));
  const lacking = `${count(absent.size, "file")} of its set cannot be found beside ${file.name} (${nameSome([...absent])})`;
  if (present.length === 0) throw new ViewerError("not-found", `${lacking}.`, { advice: KEEP_TOGETHER });
  const images = await withTrueSamples(file, present, pathOf);
  const names = namesOf(images);
  const series = images.map((image, i) => ({ ...seriesOf(image, pathOf), name: names[i] }));
  const left = stored.length - present.length;
  const warnings: Problem[] =
    left > 0
      ? [warning("missing-files", `${lacking}, so ${left} of ${stored.length} series are left out. ${KEEP_TOGETHER}`)]
      : [];
  // Micro-Manager records where the stage was, but not which way its axes run against the camera's.
  const mayStitch = !isTiff(file.head) || (await readSummary(file)) === undefined;
  return { format: FORMAT, series, ...groupsOf(file, FORMAT, images, ome.plates, mayStitch), warnings, files };
}

/** XML that is wrong about both the size and the number of the pages was copied from another image. */
async function isForeign({ file, first }: Opening, { series, files = [] }: Dataset): Promise<boolean> {
  const [only] = series;
  const { width, height } = sizeOf(first);
  if (!only || series.length > 1 || files.length > 0) return false;
  if (only.declared?.width === width && only.declared.height === height) return false;
  return (await checkPlanes(file, only)).lost > 0;
}

async function asPlainPages(opening: Opening, { dimensions, declared }: Series): Promise<Dataset> {
  const long = dimensions.filter(({ size }) => size > 1);
  const stated = [...long.map(({ size }) => size), declared?.height, declared?.width].join(" × ");
  opening.warn(
    "contradiction",
    `The OME-XML of ${opening.file.name} describes ${stated} pixels, which are not those of its pages. The pages are shown as they are.`,
  );
  return plain(opening, { axis: long.length === 1 ? { name: nth(long, 0).name } : undefined });
}

async function read(opening: Opening, own: Ome): Promise<Dataset | undefined> {
  const { file, first, warn } = opening;
  const metadataPath = own.metadataFile && relativePath(own.metadataFile);
  const holderOf = async (opened: ByteFile) => (metadataPath ? opened.sibling(metadataPath) : opened);
  const holder = await holderOf(file);
  const xml = metadataPath && holder && (await xmlIn(holder));
  if (metadataPath && !xml) {
    warn(
      "missing-files",
      `The metadata of ${file.name} is in ${metadataPath}, which cannot be found beside it, so it is shown alone.`,
    );
    return undefined;
  }
  const parsed = xml ? parseOme(xml, `The OME-XML of ${metadataPath}`) : own;
  const ome = parsed.images.some(({ data }) => data.length > 0)
    ? parsed
    : { ...parsed, images: withPagesInTurn(parsed.images) };
  if (ome.images.length === 0) return undefined;
  const dataset = await datasetOf(file, ome, pathsFor(file, ome, own.uuid, !xml));
  if (await isForeign(opening, dataset)) return asPlainPages(opening, nth(dataset.series, 0));
  const { offset = 0, bytes = 0 } = first.field(TAG.ImageDescription) ?? {};
  return {
    ...dataset,
    files: [...(dataset.files ?? []), ...(metadataPath ? [metadataPath] : [])],
    isWhole: !dataset.files?.length && offset + bytes + PADDING_BYTES >= file.size,
    documents: async (opened) => [...(await xmlDocuments(await holderOf(opened))), ...(await summaryDocuments(opened))],
  };
}

async function xmlDocuments(holder: ByteFile | undefined) {
  const text = holder && (await xmlIn(holder));
  return text ? [{ name: "OME-XML", text }] : [];
}

export const ome: Dialect = async (opening) => {
  const xml = opening.descriptions.find(isOmeXml);
  if (!xml) return undefined;
  try {
    return await read(opening, parseOme(xml, `The OME-XML of ${opening.file.name}`));
  } catch (error) {
    if (!(error instanceof ViewerError && ["invalid-metadata", "invalid-file"].includes(error.code))) throw error;
    opening.warn("invalid-xml", `${messageOf(error)} Its pages are shown without the OME-XML.`);
    return undefined;
  }
};

export async function omeCompanion(file: ByteFile): Promise<Dataset> {
  const ome = parseOme((await xmlIn(file)) ?? "", file.name);
  if (!ome.images.some(({ data }) => data.some(({ fileName }) => fileName))) {
    throw new ViewerError("no-pixels", `${file.name} is OME-XML that names no TIFF files.`, {
      advice: "Open the image that it describes. If it holds the pixels itself, convert it with bfconvert.",
    });
  }
  return { ...(await datasetOf(file, ome, pathsFor(file, ome, undefined, false))), documents: xmlDocuments };
}
