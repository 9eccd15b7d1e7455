/**
 * RFC-8 is a draft with three incompatible revisions (April 2026, v1 and v2). They are read into one form here,
 * by the keys that are present, so that the rest of this folder need not tell them apart.
 */

import * as v from "valibot";
import { abbreviated, isJsonObject, JsonObject, lenient, lenientList, Text } from "../../json.ts";
import { memberPath } from "../members.ts";

/** `unavailable` says why a path cannot be followed. */
export const Link = v.pipe(
  abbreviated(
    "path",
    v.object({
      type: v.optional(v.string()),
      format: v.optional(v.string()),
      href: v.optional(Text),
      path: v.optional(Text),
    }),
  ),
  v.check(({ href, path }) => (href ?? path) !== undefined, "should have a path or an href"),
  v.transform(({ type = "zarr", format = "relative", href, path }) => {
    const unknown = !["zarr", "json"].includes(type) ? `type "${type}"` : format !== "relative" && `format "${format}"`;
    return {
      path: memberPath(href ?? path ?? ""),
      json: type === "json",
      // In v2 the format alone says what an href is, even if it looks like a URL.
      relative: href !== undefined,
      unavailable: unknown ? `Its path has the ${unknown}, which this viewer does not know.` : undefined,
    };
  }),
);
export type Link = v.InferOutput<typeof Link>;

/** To a node or a coordinate system, which lies in another document if it has a path. */
export const Reference = v.pipe(
  abbreviated("id", v.object({ id: lenient(Text), ref: lenient(Text), name: lenient(Text), path: lenient(Link) })),
  v.transform(({ id, ref, name, path }) => ({ id: id ?? ref ?? name ?? "", path: path?.path })),
);
export type Reference = v.InferOutput<typeof Reference>;

const Transformation = v.looseObject({ type: v.string(), input: lenient(Reference), output: lenient(Reference) });
export type Transformation = v.InferOutput<typeof Transformation>;

const System = v.pipe(
  v.object({ id: lenient(Text), name: lenient(Text), axes: v.array(v.unknown()) }),
  v.transform(({ id, name, axes }) => ({ id: id ?? name ?? "", axes })),
);
export type System = v.InferOutput<typeof System>;

const Space = v.object({
  coordinateSystems: lenientList(System),
  coordinateTransformations: lenientList(Transformation),
});

const Document = v.object({
  type: v.string(),
  id: lenient(Text),
  name: lenient(Text),
  path: v.nullish(Link),
  nodes: v.nullish(v.array(v.unknown()), []),
  data: v.nullish(v.array(v.unknown()), []),
  multiscales: lenient(v.array(v.unknown())),
  attributes: v.nullish(JsonObject, {}),
  traits: lenientList(v.looseObject({ type: v.string() })),
  ...Space.entries,
});

export const Node = v.pipe(
  Document,
  v.transform(({ coordinateSystems, coordinateTransformations, path, ...node }) => {
    const holders = [node.attributes, node.attributes.scene, ...node.traits.filter(({ type }) => type === "scene")];
    const spaces = holders.filter(isJsonObject).map((holder) => v.parse(Space, holder));
    return {
      ...node,
      link: path ?? undefined,
      systems: [...coordinateSystems, ...spaces.flatMap((space) => space.coordinateSystems)],
      transformations: [...coordinateTransformations, ...spaces.flatMap((space) => space.coordinateTransformations)],
    };
  }),
);
export type Node = v.InferOutput<typeof Node>;
