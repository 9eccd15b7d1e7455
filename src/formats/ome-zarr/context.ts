/** What a group tells its members, through their addresses. A source has no context. */

import * as v from "valibot";
import { JsonObject } from "../json.ts";
import { Host } from "./host.ts";
import { OmeAxes } from "./ome-axes.ts";

/** Where a group puts an image. */
const Pose = v.object({
  /** The system of the image that it starts from; the intrinsic one unless given. */
  from: v.optional(v.string()),
  /** The matrix, or why there is none. Absent if the two systems are one. */
  outcome: v.optional(v.union([v.array(v.array(v.number())), v.object({ obstacle: v.string() })])),
  to: v.object({ name: v.string(), axes: v.optional(OmeAxes) }),
});
export type Pose = v.InferOutput<typeof Pose>;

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
  pose: v.optional(Pose),
  /** For labels beneath an image: how that image is shown, and the poses of those that it places, by path from it. */
  host: v.optional(Host),
  poses: v.optional(v.array(v.object({ path: v.string(), pose: Pose }))),
  /** Why it cannot be opened. */
  refusal: v.optional(v.object({ code: v.string(), message: v.string() })),
});
export type Context = v.InferOutput<typeof Context>;
