/** `bioformats2raw.layout`: the series of one converted file, named by its OME-XML. */

import * as v from "valibot";
import { LIMITS } from "../../model/limits.ts";
import { range } from "../../model/numbers.ts";
import { messageOf, warning } from "../../model/problem.ts";
import type { Group } from "../../model/scene.ts";
import { joinUrl, lastSegment, showUrl } from "../../stores/url.ts";
import { failedAsAbsent } from "../absence.ts";
import { lenient, readText } from "../json.ts";
import { isFaultInDocument, probeGroup } from "../zarr/node.ts";
import { classify, omeAttributes } from "./classify.ts";
import { addressOf, distinct, MemberPath } from "./members.ts";
import { formatName, type Visit } from "./visit.ts";

const XML = "METADATA.ome.xml";
const BATCH = { first: 4, largest: 64 };

const Series = lenient(v.pipe(v.array(MemberPath), v.nonEmpty()));

async function firstXml({ store, url }: Visit, paths: string[]) {
  const files = paths.map((path) => joinUrl(url, path));
  const texts = await Promise.all(files.map((file) => readText(store, file).catch(failedAsAbsent)));
  // Some servers answer any unknown path with a web page.
  return files.map((file, i) => ({ file, text: texts[i] ?? "" })).find(({ text }) => /<(\w+:)?OME\b/.test(text));
}

async function readNames(visit: Visit): Promise<string[]> {
  // Early versions wrote the XML at the root of the store, or beside it.
  const xml = (await firstXml(visit, [`OME/${XML}`])) ?? (await firstXml(visit, [XML, `../${XML}`]));
  if (!xml) return [];
  const { parseOme } = await import("../ome-xml.ts");
  try {
    return parseOme(xml.text, showUrl(xml.file)).images.map(({ name }) => name);
  } catch (error) {
    visit.warnings.push(warning("invalid-xml", `${messageOf(error)} The series are therefore numbered.`));
    return [];
  }
}

async function readListedPaths({ read, url, format }: Visit): Promise<string[] | undefined> {
  const group = await probeGroup(read, joinUrl(url, "OME"), format).catch(failedAsAbsent);
  return group && v.parse(Series, omeAttributes(group.attributes).series);
}

/** A series with broken metadata counts, so that it fails alone and hides none after it. */
export async function hasSeries({ read, url, format }: Visit, position: number): Promise<boolean> {
  try {
    const group = await probeGroup(read, joinUrl(url, String(position)), format);
    return group !== undefined && classify(group.attributes).kind === "image";
  } catch (error) {
    if (isFaultInDocument(error)) return true;
    throw error;
  }
}

/** The XML's own count is believed when the last of its series is there and the next is not. */
async function countSeries(visit: Visit, expected: number): Promise<number> {
  if (expected > 0) {
    const [last, next] = await Promise.all([hasSeries(visit, expected - 1), hasSeries(visit, expected)]);
    if (last && !next) return expected;
  }
  let found = 0;
  for (let size = BATCH.first; found <= LIMITS.images; size = Math.min(2 * size, BATCH.largest)) {
    const present = await Promise.all(range(size).map((i) => hasSeries(visit, found + i)));
    if (present.includes(false)) return found + present.indexOf(false);
    found += size;
  }
  return found;
}

/** The XML is never consolidated, so it is fetched while `consolidated` is still on its way. */
export async function readSeries(root: Visit, consolidated: Visit | Promise<Visit>): Promise<Group> {
  const listing = Promise.resolve(consolidated).then(async (visit) => ({
    visit,
    listed: await readListedPaths(visit),
  }));
  const [names, { visit, listed }] = await Promise.all([readNames(root), listing]);
  const paths = listed ?? range(await countSeries(visit, names.length)).map(String);
  const members = distinct(
    paths.map((path, position) => {
      // A list that has lost some of its series no longer runs parallel to the XML, but their numbers still do.
      const number = paths.length !== names.length && /^\d+$/.test(path) ? Number(path) : position;
      return { path, name: names[number] || `Series ${path}`, address: addressOf(visit, path, { expect: "image" }) };
    }),
  );
  return {
    kind: "collection",
    name: lastSegment(visit.url),
    format: `${formatName(visit)}, bioformats2raw layout`,
    members,
    arrangement: members.length === 1 ? "choice" : "grid",
  };
}
