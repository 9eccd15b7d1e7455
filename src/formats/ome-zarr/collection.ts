/** The `collection` and `collections` attributes that were in use before RFC-8. */

import * as v from "valibot";
import { parseColor } from "../../model/color.ts";
import { clamp } from "../../model/numbers.ts";
import type { Group, Member } from "../../model/scene.ts";
import { isAbsolute, lastSegment, showUrl } from "../../stores/url.ts";
import {
  abbreviated,
  Finite,
  isJsonObject,
  type JsonObject,
  lenient,
  lenientList,
  Position,
  Properties,
  parse,
  Text,
} from "../json.ts";
import { Headings } from "./headings.ts";
import { addressOf, MemberPath, parseEach } from "./members.ts";
import type { Visit } from "./visit.ts";

/** A list of entries, or an object whose keys are their `key`. */
function listedOrKeyed(key: string, entryOf: (value: unknown) => JsonObject) {
  return v.pipe(
    v.unknown(),
    v.transform((entries): unknown =>
      isJsonObject(entries)
        ? Object.entries(entries).map(([name, value]) => ({ [key]: name, ...entryOf(value) }))
        : entries,
    ),
  );
}

const Entries = listedOrKeyed("path", (value) => (isJsonObject(value) ? value : {}));
const Subsets = listedOrKeyed("name", (value) => (isJsonObject(value) ? value : { images: value }));

const Rendering = v.object({
  visible: lenient(v.boolean()),
  color: lenient(
    v.pipe(
      abbreviated("value", v.object({ value: v.string() })),
      v.transform(({ value }) => parseColor(value)),
    ),
  ),
  opacity: lenient(
    v.pipe(
      Finite,
      v.transform((opacity) => clamp(opacity, 0, 1)),
    ),
  ),
  blending: lenient(v.string()),
});

/** Beyond this a row or column is a mistake, and a grid that reached it could not be laid out. */
const Coordinate = lenient(v.pipe(Position, v.maxValue(100_000)));

const Entry = abbreviated(
  "path",
  v.object({
    path: MemberPath,
    name: lenient(Text),
    label: lenient(Text),
    row: Coordinate,
    column: Coordinate,
    row_index: Coordinate,
    column_index: Coordinate,
    translate: lenient(v.tuple([Finite, v.optional(Finite, 0)])),
    rendering: lenient(Rendering),
    properties: lenient(Properties),
  }),
);

const Subset = v.object({
  name: Text,
  images: v.pipe(Entries, lenientList(abbreviated("path", v.object({ path: MemberPath }))), v.nonEmpty()),
});

const Collection = v.object({
  name: lenient(Text),
  attributes: lenient(Properties),
  properties: lenient(Properties),
  images: v.pipe(Entries, v.array(v.unknown())),
  layout: lenient(v.object({ rows: Headings, columns: Headings })),
  groups: lenient(v.pipe(Subsets, lenientList(Subset))),
  allSameShape: lenient(v.boolean()),
  allSameDataType: lenient(v.boolean()),
  allSameRendering: lenient(v.boolean()),
});

function toRendering({ blending, ...rest }: v.InferOutput<typeof Rendering>): Member["rendering"] {
  return { ...rest, blend: blending === undefined ? undefined : /^add/i.test(blending) ? "additive" : "normal" };
}

function toMember(visit: Visit, entry: v.InferOutput<typeof Entry>): Member {
  const { path, translate, rendering, properties } = entry;
  const [row, column] = [entry.row ?? entry.row_index, entry.column ?? entry.column_index];
  return {
    path,
    name: entry.name || entry.label || (isAbsolute(path) ? showUrl(path).replace(/.*\//, "") : path),
    address: addressOf(visit, path),
    cell: row === undefined && column === undefined ? undefined : [row ?? 0, column ?? 0],
    translate,
    rendering: rendering && toRendering(rendering),
    properties,
  };
}

function formatOf({ format }: Visit): string {
  return `OME-Zarr collection, Zarr v${format}`;
}

function toGroup(visit: Visit, collection: v.InferOutput<typeof Collection>, field: string, fallback: string): Group {
  const members = parseEach(visit, Entry, collection.images, `${field}.images`).map((entry) => toMember(visit, entry));
  const { name, ...attributes } = collection.attributes ?? {};
  const { rows = [], columns = [] } = collection.layout ?? {};
  return {
    kind: "collection",
    name: collection.name || name || fallback,
    format: formatOf(visit),
    members,
    arrangement: members.some(({ translate, rendering }) => translate || rendering) ? "overlay" : "grid",
    rows: rows.length > 0 ? rows : undefined,
    columns: columns.length > 0 ? columns : undefined,
    alike: collection.allSameShape === true && collection.allSameDataType !== false,
    comparable: collection.allSameRendering === true,
    subsets: collection.groups?.map((subset) => ({ name: subset.name, paths: subset.images.map(({ path }) => path) })),
    properties: { ...attributes, ...collection.properties },
  };
}

export function readCollection(visit: Visit, value: unknown): Group {
  return toGroup(visit, parse(Collection, value, visit.url, "collection"), "collection", lastSegment(visit.url));
}

/** Several collections over the same folder, of which the user chooses one. */
export function readCollections(visit: Visit, values: unknown[]): Group {
  const members = parseEach(visit, Collection, values, "collections").map((collection, position): Member => {
    const node = toGroup(visit, collection, `collections[${position}]`, `Collection ${position + 1}`);
    return { path: "", name: node.name, address: { url: visit.url, part: String(position) }, node };
  });
  return { kind: "collection", name: lastSegment(visit.url), format: formatOf(visit), members, arrangement: "choice" };
}
