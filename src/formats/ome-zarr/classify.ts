import { isJsonObject, type JsonObject } from "../json.ts";

/** What a group's attributes make of it. Each form has a file that validates and reads it. */
export type Form =
  | { kind: "image"; multiscales: unknown[] }
  | { kind: "plate"; plate: unknown }
  | { kind: "well"; well: unknown }
  | { kind: "labels"; labels: unknown[] }
  | { kind: "collection"; collection: unknown }
  | { kind: "collections"; collections: unknown[] }
  | { kind: "scene"; scene: unknown; field: string }
  | { kind: "rfc8" }
  | { kind: "series" }
  | { kind: "plain" };

/** From 0.5 on the keys lie under `ome`. Some writers put them in both places, or some in each. */
export function omeAttributes(attributes: JsonObject): JsonObject {
  return isJsonObject(attributes.ome) ? { ...attributes, ...attributes.ome } : attributes;
}

/** Goes by the keys that are present, never by the version. */
export function classify(attributes: JsonObject): Form {
  const ome = omeAttributes(attributes);
  // RFC-6 has a single object, under either name.
  const { multiscale, multiscales = multiscale, plate, well, labels, collection, collections } = ome;
  const images = multiscales ? [multiscales].flat() : undefined;
  if (images && images.length > 0) return { kind: "image", multiscales: images };
  if (plate) return { kind: "plate", plate };
  if (well) return { kind: "well", well };
  if (isJsonObject(attributes.ome) && typeof attributes.ome.type === "string") return { kind: "rfc8" };
  if (ome.scene) return { kind: "scene", scene: ome.scene, field: "scene" };
  // The first drafts of 0.6 have the keys of a scene in the group itself.
  if (ome.coordinateSystems || (isJsonObject(attributes.ome) && attributes.ome.coordinateTransformations)) {
    return { kind: "scene", scene: ome, field: "ome" };
  }
  if (isJsonObject(collection)) return { kind: "collection", collection };
  if (Array.isArray(collections)) return { kind: "collections", collections };
  if (ome["bioformats2raw.layout"] !== undefined) return { kind: "series" };
  if (Array.isArray(labels)) return { kind: "labels", labels };
  return images ? { kind: "image", multiscales: images } : { kind: "plain" };
}
