/** `image-label`: the colours and properties of objects. A malformed entry is passed over. */

import * as v from "valibot";
import type { Image, LabelStyle } from "../../model/image.ts";
import { clamp } from "../../model/numbers.ts";
import { Finite, isJsonObject, JsonObject, lenientList, Properties, Text } from "../json.ts";
import type { Visit } from "./visit.ts";

/** Integers past 2^53 arrive as strings, and never pass through a double. */
const Id = v.pipe(
  Text,
  v.regex(/^-?\d{1,20}$/),
  v.transform((digits) => BigInt(digits).toString()),
);

const Byte = v.pipe(
  Finite,
  v.transform((value) => clamp(Math.round(value), 0, 255)),
);

const ImageLabel = v.object({
  colors: lenientList(v.object({ "label-value": Id, rgba: v.tuple([Byte, Byte, Byte, v.optional(Byte, 255)]) })),
  properties: lenientList(JsonObject),
});

function styleOf(imageLabel: JsonObject): LabelStyle {
  const { colors, properties } = v.parse(ImageLabel, imageLabel);
  const described: LabelStyle["properties"] = {};
  for (const { "label-value": value, ...rest } of properties) {
    const id = v.safeParse(Id, value);
    if (id.success) described[id.output] = { ...described[id.output], ...v.parse(Properties, rest) };
  }
  return {
    colors: Object.fromEntries(colors.map((color) => [color["label-value"], color.rgba])),
    properties: described,
  };
}

export function roleOf({ ome, context }: Visit): Pick<Image, "role" | "labelStyle"> {
  const own = isJsonObject(ome["image-label"]) ? ome["image-label"] : undefined;
  if (!own && !context?.imageLabel) return { role: "intensity" };
  return { role: "labels", labelStyle: styleOf({ ...own, ...context?.imageLabel }) };
}
