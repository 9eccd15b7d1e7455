/**
 * What the specification demands, as opposed to what the readers accept. A document that falls short is opened all
 * the same, and its first fault is noted. What is merely recommended is not checked.
 */

import * as v from "valibot";
import { warning } from "../../model/problem.ts";
import { describeFault, isJsonObject, type JsonObject, textOf } from "../json.ts";
import type { Visit } from "./visit.ts";

const text = v.string();
const whole = (least: number) =>
  v.pipe(v.number(), v.integer("should be a whole number"), v.minValue(least, `should be at least ${least}`));
const matching = (pattern: RegExp, wanted: string) => v.pipe(text, v.regex(pattern, `should be ${wanted}`));

/** At least one item, and no two with the same value of `key`. */
function listOf(item: v.GenericSchema, key?: string) {
  const isDistinct = (items: unknown[]) =>
    !key || new Set(items.map((each) => (isJsonObject(each) ? each[key] : each))).size === items.length;
  return v.pipe(v.array(item), v.nonEmpty("should not be empty"), v.check(isDistinct, `should repeat no ${key}`));
}

const Version = v.optional(matching(/^\d+\.(\d+|x)/, "a version number"));

const Omero = v.object({
  channels: v.array(
    v.object({
      color: v.optional(matching(/^[\da-f]{6}$/i, "six hexadecimal digits")),
      window: v.optional(v.partial(v.object({ min: v.number(), max: v.number(), start: v.number(), end: v.number() }))),
    }),
  ),
});

/** Integers past 2^53 arrive as strings. */
const LabelValue = v.union([v.number(), matching(/^-?\d{16,}$/, "a number")]);
const Rgba = v.pipe(
  v.array(v.pipe(whole(0), v.maxValue(255, "should be at most 255"))),
  v.length(4, "should have four numbers"),
);

const ImageLabel = v.object({
  version: Version,
  colors: v.optional(listOf(v.object({ "label-value": LabelValue, rgba: v.optional(Rgba) }), "label-value")),
  properties: v.optional(listOf(v.object({ "label-value": LabelValue }))),
});

const Well = v.object({
  version: Version,
  images: listOf(
    v.object({ path: matching(/^(?!__|\.+$)[\w.-]+$/, "a plain folder name"), acquisition: v.optional(whole(0)) }),
    "path",
  ),
});

const Acquisition = v.object({
  id: whole(0),
  maximumfieldcount: v.optional(whole(1)),
  starttime: v.optional(whole(0)),
  endtime: v.optional(whole(0)),
});

function plateOf(version: number) {
  const Headings = listOf(v.object({ name: matching(/^[a-z\d]+$/i, "letters and digits") }), "name");
  const Indexed = v.object({
    path: matching(/^[^/]+\/[^/]+$/, "row/column"),
    rowIndex: whole(0),
    columnIndex: whole(0),
  });
  return v.object({
    version: Version,
    rows: Headings,
    columns: Headings,
    wells: listOf(version < 4 ? v.object({ path: text }) : Indexed, "path"),
    acquisitions: v.optional(v.array(Acquisition)),
    field_count: v.optional(whole(1)),
  });
}

const Named = v.array(v.object({ name: text }));
const Placed = v.object({
  rows: Named,
  columns: Named,
  wells: v.array(v.object({ path: text, rowIndex: v.number(), columnIndex: v.number() })),
});

function misplacedWell(plate: unknown): string | undefined {
  if (!v.is(Placed, plate)) return undefined;
  const { rows, columns, wells } = plate;
  const at = wells.findIndex((well) => well.path !== `${rows[well.rowIndex]?.name}/${columns[well.columnIndex]?.name}`);
  return at < 0 ? undefined : `plate.wells[${at}].path should name the row and the column that its indices give`;
}

/** The limits on axes hold from 0.4 until RFC-3 lifts them. Drafts of 0.6 have systems of "array" axes. */
function axesOf(version: number) {
  const Axis = v.object({ name: text, type: v.optional(text) });
  const isUsual = (axes: unknown[]) => {
    const spatial = axes.filter((axis) => isJsonObject(axis) && (axis.type === "space" || axis.type === "array"));
    return version >= 9 || (axes.length <= 5 && spatial.length >= 2 && spatial.length <= 3);
  };
  return v.pipe(listOf(Axis, "name"), v.check(isUsual, 'should have at most five axes, two or three of type "space"'));
}

function typed(...types: string[]) {
  return v.object({ type: v.picklist(types) });
}

const ScaleThenTranslation = v.pipe(
  v.array(v.unknown()),
  v.maxLength(2, "should have one scale and at most one translation"),
  v.tuple([typed("scale"), v.optional(typed("translation"))]),
);

const Level06 = v.object({
  ...typed("scale", "identity", "sequence").entries,
  transformations: v.optional(ScaleThenTranslation),
  input: v.object({ path: text }),
  output: v.object({ name: text }),
});

const Edges = v.array(v.object({ input: v.object({ name: text }), output: v.object({ name: text }) }));

/** The drafts of 0.6 differ too much among themselves for their transformations to be held to one form. */
function multiscaleOf(version: number, isDraft: boolean): v.GenericSchema {
  const datasets = (list: v.GenericSchema = v.optional(v.unknown())) =>
    v.array(v.object({ path: text, coordinateTransformations: list }));
  if (version < 3) return v.object({ version: Version, datasets: datasets() });
  if (version < 4)
    return v.object({ version: Version, axes: listOf(v.picklist([..."tczyx"]), "name"), datasets: datasets() });
  if (version < 6)
    return v.object({ version: Version, axes: axesOf(version), datasets: datasets(ScaleThenTranslation) });
  const one = v.pipe(v.array(Level06), v.length(1, "should have exactly one transformation"));
  return v.object({
    coordinateSystems: listOf(v.object({ name: text, axes: axesOf(version) }), "name"),
    datasets: datasets(isDraft ? undefined : one),
    coordinateTransformations: v.optional(isDraft ? v.unknown() : Edges),
  });
}

/** 4 for "0.4". With no version the keys tell, as far as they can. */
function minorVersion(declared: unknown, part: JsonObject): number {
  const [, major, minor] = /^(\d+)\.(\d+)/.exec(textOf(declared)) ?? [];
  if (minor !== undefined) return major === "0" ? Number(minor) : Infinity;
  if (part.coordinateSystems) return 6;
  if (Array.isArray(part.axes)) return typeof part.axes[0] === "string" ? 3 : 4;
  return part.datasets && declared === undefined ? 2 : 4;
}

function faultIn(schema: v.GenericSchema, value: unknown, field: string): string | undefined {
  const [issue] = v.safeParse(schema, value, { abortEarly: true }).issues ?? [];
  return issue && describeFault(issue, field);
}

function firstFault(ome: JsonObject): string | undefined {
  const { multiscales, plate, scene } = ome;
  const versionOf = (part: JsonObject) => minorVersion(part.version ?? ome.version, part);
  const isDraft = /^0\.6\W?dev/.test(textOf(ome.version));
  const Others = v.partial(
    v.object({ multiscales: v.array(v.unknown()), omero: Omero, "image-label": ImageLabel, well: Well }),
  );
  const entries = Array.isArray(multiscales) ? multiscales.filter(isJsonObject) : [];
  return [
    ...entries.map((entry, i) => faultIn(multiscaleOf(versionOf(entry), isDraft), entry, `multiscales[${i}]`)),
    isJsonObject(plate) ? (faultIn(plateOf(versionOf(plate)), plate, "plate") ?? misplacedWell(plate)) : undefined,
    isJsonObject(scene) && !isDraft
      ? faultIn(Edges, scene.coordinateTransformations, "scene.coordinateTransformations")
      : undefined,
    faultIn(Others, ome, ""),
  ].find(Boolean);
}

/** One warning is enough, so this adds none to any that reading has given. */
export function noteNonconformity({ ome, warnings }: Visit): void {
  const fault = warnings.length === 0 && firstFault(ome);
  if (!fault) return;
  warnings.push(warning("nonconforming", `The metadata departs from the OME-Zarr specification: ${fault}.`));
}
