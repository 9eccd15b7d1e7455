/** Annotations as a GeoJSON FeatureCollection in pixel coordinates, with the foreign members that QuPath reads. */

import { toRgb } from "../../model/color.ts";
import type { Point } from "../../model/geometry.ts";
import type { Axis } from "../../model/image.ts";
import { isBox, outlinesOf, partsOf } from "../../model/shapes.ts";
import type { Scene } from "../scene/scene.ts";
import type { Annotation } from "../view.ts";
import { depthAndTime, OWN_KEY } from "./geojson-dialect.ts";
import { entryWith } from "./items.ts";
import { keyOf } from "./sheets.ts";

const closed = (ring: Point[]) => [...ring, ring[0]];

function oneOrMany(type: string, members: unknown[]) {
  return members.length === 1 ? { type, coordinates: members[0] } : { type: `Multi${type}`, coordinates: members };
}

function geometryOf(annotation: Annotation) {
  const { kind, points } = annotation;
  if (kind === "point" || kind === "text") return oneOrMany("Point", points);
  const parts = partsOf(annotation);
  if (kind === "line")
    return oneOrMany(
      "LineString",
      parts.map((part) => part.points),
    );
  if (!isBox(kind))
    return oneOrMany(
      "Polygon",
      parts.map((part) => [part.points, ...(part.holes ?? [])].map(closed)),
    );
  const trim = (at: number) => (kind === "ellipse" ? Number(at.toFixed(6)) : at);
  const rings = outlinesOf(annotation, 64).map((ring) => closed(ring.map(([x, y]) => [trim(x), trim(y)])));
  return { type: "Polygon", coordinates: rings, ...(kind === "ellipse" && { isEllipse: true }) };
}

/** `axesOf` gives those of an annotation's image. A class has the colour of its first member. */
export function writeGeoJson(annotations: Annotation[], axesOf: (annotation: Annotation) => Axis[]): string {
  const classColors = new Map(annotations.toReversed().map((each) => [each.class, each.color]));
  const features = annotations.map((annotation) => {
    const { kind, name, class: group, color, image, plane, index = {} } = annotation;
    const names = depthAndTime(axesOf(annotation));
    const [z = 0, t = 0] = [index[names.z], index[names.t]];
    const classColor = group ? classColors.get(group) : undefined;
    const own = { kind: kind === "text" ? kind : undefined, image, plane, index };
    return JSON.stringify({
      type: "Feature",
      geometry: { ...geometryOf(annotation), ...((z > 0 || t > 0) && { plane: { c: -1, z, t } }) },
      properties: {
        objectType: "annotation",
        name: name || undefined,
        color: color && color !== classColor ? toRgb(color) : undefined,
        classification: group
          ? {
              ...(group.includes(": ") ? { names: group.split(": ") } : { name: group }),
              color: classColor && toRgb(classColor),
            }
          : undefined,
        metadata: { [OWN_KEY]: JSON.stringify(own) },
      },
    });
  });
  return `{"type":"FeatureCollection","features":[\n${features.join(",\n")}\n]}\n`;
}

/** The images of a scene may differ in their axes, so each that has annotations is read. */
export async function geoJsonOf(scene: Scene, annotations: Annotation[]): Promise<string> {
  const keys = [...new Set(annotations.map((annotation) => keyOf(scene, annotation)))];
  const entries = await Promise.all(keys.map((key) => entryWith(scene, key).catch(() => undefined)));
  const axes = new Map(keys.map((key, i) => [key, entries[i]?.image?.axes]));
  return writeGeoJson(annotations, (annotation) => axes.get(keyOf(scene, annotation)) ?? []);
}
