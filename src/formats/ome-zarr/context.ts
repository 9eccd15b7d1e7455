/** What a group tells its members, through their addresses. A source has no context. */

import * as v from "valibot";
import { JsonObject } from "../json.ts";

export const Context = v.object({
  /** The Zarr version to try first. */
  format: v.optional(v.picklist([2, 3])),
  /** The root of the consolidated metadata that probably lists it. */
  catalog: v.optional(v.string()),
  /** What the group takes it for. `labels` is the probe beneath an image, and `json` a standalone document. */
  expect: v.optional(v.picklist(["well", "image", "labels", "json"])),
  /** Makes it a label image, and overrides these parts of its own `image-label`. */
  imageLabel: v.optional(JsonObject),
  /** Its OME attributes, when the group's document holds them. */
  inline: v.optional(JsonObject),
  /** RFC-8 attributes that take the place of its own. */
  overrides: v.optional(JsonObject),
  /** Why it cannot be opened. */
  refusal: v.optional(v.object({ code: v.string(), message: v.string() })),
});
export type Context = v.InferOutput<typeof Context>;
