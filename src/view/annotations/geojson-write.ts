/** Annotations as a GeoJSON FeatureCollection in pixel coordinates, with the foreign members that QuPath reads. */

import { toRgb } from "../../model/color.ts";
import type { Point } from "../../model/geometry.ts";
import type { Axis } from "../../model/image.ts";
import { isBox, outlinesOf, partsOf } from "../../model/shapes.ts";
import type { Annotation } from "../view.ts";
import { depthAndTime, OWN_KEY } from "./geojson-dialect.ts";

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

/** `axes` are those of the images. A class has the colour of its first member. */
export function writeGeoJson(annotations: Annotation[], axes: Axis[]): string {
  const names = depthAndTime(axes);
  const classColors = new Map(annotations.toReversed().map((each) => [each.class, each.color]));
  const features = annotations.map((annotation) => {
    const { kind, name, class: group, color, image, plane, index = {} } = annotation;
    const [z = 0, t = 0] = [names.z, names.t].map((axis) => (axis === undefined ? undefined : index[axis]));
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
