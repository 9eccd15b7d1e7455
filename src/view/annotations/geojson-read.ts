/** GeoJSON in pixel coordinates, as QuPath has written it from 0.2 on, and as scripts write it for QuPath. */

import * as v from "valibot";
import { describeFault, Finite, isJsonObject, lenient, Position, Text } from "../../formats/json.ts";
import { parseColor } from "../../model/color.ts";
import type { Point } from "../../model/geometry.ts";
import { freeAxes, type Image } from "../../model/image.ts";
import { messageOf } from "../../model/problem.ts";
import { fitsItsKind, MOST_COORDINATE, type Part, type Shape } from "../../model/shape-kinds.ts";
import { boundsOf, edgesOf } from "../../model/shapes.ts";
import type { Annotation } from "../view.ts";
import { depthAndTime, OWN_KEY } from "./geojson-dialect.ts";

const Coordinate = v.pipe(
  Finite,
  v.check((at) => Math.abs(at) <= MOST_COORDINATE, "should be a position in pixels"),
);
const Vertex = v.tuple([Coordinate, Coordinate]);
const Path = v.array(Vertex);
const Rings = v.array(Path);

const Geometry = v.variant("type", [
  v.object({ type: v.literal("Point"), coordinates: Vertex }),
  v.object({ type: v.literal("MultiPoint"), coordinates: Path }),
  v.object({ type: v.literal("LineString"), coordinates: Path }),
  v.object({ type: v.literal("MultiLineString"), coordinates: Rings }),
  v.object({ type: v.literal("Polygon"), coordinates: Rings, isEllipse: lenient(v.boolean()) }),
  v.object({ type: v.literal("MultiPolygon"), coordinates: v.array(Rings) }),
  v.object({ type: v.literal("GeometryCollection"), geometries: v.array(v.unknown()) }),
]);
const OnPlane = v.object({ plane: v.nullish(v.object({ z: v.nullish(Position, 0), t: v.nullish(Position, 0) })) });

const hex = (packed: number) => `#${(packed & 0xffffff).toString(16).padStart(6, "0")}`;
const Byte = v.pipe(Finite, v.minValue(0), v.maxValue(255));
/** Red, green and blue; those packed in a signed integer under an alpha; or hexadecimal. */
const Color = lenient(
  v.union([
    v.pipe(
      v.tuple([Byte, Byte, Byte]),
      v.transform(([red, green, blue]) => hex((red << 16) | (green << 8) | blue)),
    ),
    v.pipe(v.number(), v.transform(hex)),
    v.pipe(v.string(), v.transform(parseColor)),
  ]),
);

const Classification = v.object({ name: lenient(Text), names: lenient(v.array(Text)), color: Color, colorRGB: Color });
const Properties = v.object({
  name: lenient(Text),
  color: Color,
  colorRGB: Color,
  classification: lenient(v.union([Text, Classification])),
  childObjects: lenient(v.array(v.unknown())),
  children: lenient(v.array(v.unknown())),
  metadata: lenient(
    v.object({
      [OWN_KEY]: v.pipe(
        v.string(),
        v.parseJson(),
        v.object({
          kind: lenient(v.literal("text")),
          image: v.optional(v.string()),
          plane: v.optional(
            v.pipe(
              v.tuple([v.string(), v.string()]),
              v.check(([across, down]) => across !== down),
            ),
          ),
          index: v.optional(v.record(v.string(), Position)),
        }),
      ),
    }),
  ),
});
type Properties = Partial<v.InferOutput<typeof Properties>>;

function checked<S extends v.GenericSchema>(schema: S, geometry: unknown): v.InferOutput<S> {
  const result = v.safeParse(schema, geometry, { abortEarly: true });
  if (result.success) return result.output;
  throw new Error(describeFault(result.issues[0], "geometry"));
}

function opened(ring: Point[]): Point[] {
  return ring.length > 1 && `${ring[0]}` === `${ring.at(-1)}` ? ring.slice(0, -1) : ring;
}

function partOf([outer = [], ...holes]: Point[][]): Part {
  return { points: opened(outer), ...(holes.length > 0 && { holes: holes.map(opened) }) };
}

function joined(kind: "line" | "polygon", [first = { points: [] }, ...parts]: Part[]): Shape {
  return { kind, ...first, ...(parts.length > 0 && { parts }) };
}

/** GeoJSON has no rectangles or ellipses. QuPath knows the first by their corners, and marks the second. */
function polygonOf(rings: Point[][], isEllipse = false): Shape {
  const polygon = joined("polygon", [partOf(rings)]);
  const { points, holes } = polygon;
  const isRectangle =
    !holes &&
    points.length === 4 &&
    new Set(points.map(String)).size === 4 &&
    edgesOf(points, true).every(([a, b], i, [first]) => {
      const axis = (i + Number(first?.[0][0] !== first?.[1][0])) % 2;
      return a[axis] === b[axis];
    });
  if (!fitsItsKind(polygon) || !(isEllipse || isRectangle)) return polygon;
  const { left, top, right, bottom } = boundsOf(polygon);
  return {
    kind: isEllipse ? "ellipse" : "rectangle",
    points: [
      [left, top],
      [right, bottom],
    ],
  };
}

function shapesOf(json: unknown): Shape[] {
  const geometry = checked(Geometry, json);
  switch (geometry.type) {
    case "Point":
      return [{ kind: "point", points: [geometry.coordinates] }];
    case "MultiPoint":
      return [{ kind: "point", points: geometry.coordinates }];
    case "LineString":
      return [{ kind: "line", points: geometry.coordinates }];
    case "MultiLineString":
      return [
        joined(
          "line",
          geometry.coordinates.map((points) => ({ points })),
        ),
      ];
    case "Polygon":
      return [polygonOf(geometry.coordinates, geometry.isEllipse)];
    case "MultiPolygon":
      return [joined("polygon", geometry.coordinates.map(partOf))];
    case "GeometryCollection":
      return geometry.geometries.flatMap(shapesOf);
  }
}

/** A geometry without a `plane` is on the first. QuPath's z and t win over ours, since it may have moved the object. */
function indexOf(geometry: unknown, own: Annotation["index"], image: Image): Annotation["index"] {
  const plane = checked(OnPlane, geometry).plane ?? { z: 0, t: 0 };
  const names = depthAndTime(image.axes);
  const index = { ...own };
  for (const letter of ["t", "z"] as const) {
    const name = names[letter];
    const isDeep = freeAxes(image).some((axis) => axis.name === name && axis.size > 1);
    if (own ? Object.hasOwn(own, name) : isDeep || plane[letter] > 0) index[name] = plane[letter];
  }
  return Object.keys(index).length > 0 ? index : undefined;
}

function annotationsOf(geometry: unknown, properties: Properties, image: Image): Annotation[] {
  const { name, classification } = properties;
  const group = typeof classification === "string" ? { name: classification } : classification;
  const known: Partial<v.InferOutput<typeof Classification>> = group ?? {};
  const { kind, ...own } = properties.metadata?.[OWN_KEY] ?? {};
  return shapesOf(geometry).map((shape) => {
    if (!fitsItsKind(shape)) throw new Error(`it has too few points for a ${shape.kind}`);
    const about = {
      name,
      class: known.names?.join(": ") ?? known.name,
      color: properties.color ?? properties.colorRGB ?? known.color ?? known.colorRGB,
      ...own,
      index: indexOf(geometry, properties.metadata?.[OWN_KEY].index, image),
    };
    const isText = kind && shape.kind === "point" && shape.points.length === 1;
    const given = Object.entries(about).filter(([, value]) => value !== undefined);
    return { ...shape, ...(isText && { kind }), ...Object.fromEntries(given) };
  });
}

/**
 * Takes a FeatureCollection, a feature, a geometry, or a list of any of those. `image` is the one that they are meant
 * for. An object that cannot be read is left out, and is among the faults.
 */
export function readGeoJson(json: unknown, image: Image): { annotations: Annotation[]; faults: string[] } {
  const annotations: Annotation[] = [];
  const faults: string[] = [];
  let position = 0;
  const take = (value: unknown): void => {
    const members = isJsonObject(value) ? (value.features ?? (value.root && [value.root])) : value;
    if (Array.isArray(members)) {
      members.forEach(take);
      return;
    }
    position++;
    const feature =
      isJsonObject(value) && (value.type === "Feature" || "geometry" in value) ? value : { geometry: value };
    const properties: Properties = v.parse(lenient(Properties), feature.properties) ?? {};
    const children = properties.childObjects ?? properties.children ?? [];
    const { geometry, nucleusGeometry } = feature;
    // The root of a hierarchy has an empty geometry.
    const isRoot = children.length > 0 && !(isJsonObject(geometry) && geometry.type);
    try {
      if (!isRoot) for (const each of annotationsOf(geometry, properties, image)) annotations.push(each);
      const name = properties.name ? `${properties.name} nucleus` : "Nucleus";
      if (nucleusGeometry) annotations.push(...annotationsOf(nucleusGeometry, { ...properties, name }, image));
    } catch (error) {
      faults.push(`object ${position}: ${messageOf(error)}`);
    }
    children.forEach(take);
  };
  take(json);
  return { annotations, faults };
}
