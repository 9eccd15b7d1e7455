/** v2's manifest of extensions. This viewer implements none of them. */

import * as v from "valibot";
import { type JsonObject, lenient, lenientList } from "../../json.ts";
import type { Node } from "./node.ts";

const Typed = lenientList(v.object({ type: v.string() }));

const Manifest = lenientList(
  v.object({
    id: v.pipe(v.string(), v.nonEmpty()),
    mustUnderstand: lenient(v.boolean()),
    schemas: Typed,
  }),
);

/** Gives the extension, if any, without which a node must not be shown. */
export function requiredExtensions(root: JsonObject): (node: Node) => string | undefined {
  const required = v.parse(Manifest, root.extensionManifest).filter(({ mustUnderstand }) => mustUnderstand);
  return (node) => {
    if (required.length === 0) return undefined;
    const objects = [node, ...node.traits, ...node.transformations, ...node.data];
    const types = v.parse(Typed, objects).map(({ type }) => type);
    return required.find(({ id, schemas }) =>
      types.some((type) => type.startsWith(id) || schemas.some((schema) => schema.type === type)),
    )?.id;
  };
}
