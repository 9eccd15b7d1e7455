import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";

/** A string is "NaN", "Infinity", "-Infinity" or a decimal integer. */
const PixelValue = v.union([v.number(), v.string(), v.boolean()]);

/** What an independent reader finds in level 0 of one image. */
const Check = v.object({
  /** The image's path from its source. */
  image: v.string(),
  axes: v.optional(v.array(v.string())),
  shape: v.array(v.number()),
  dtype: v.string(),
  levels: v.number(),
  tolerance: v.optional(v.number()),
  pixels: v.array(v.object({ at: v.array(v.number()), value: PixelValue })),
});

const Entry = v.object({
  /** The path from the folder that holds expected.json. */
  source: v.string(),
  kind: v.optional(v.string()),
  /** How many images the source holds, not counting labels. */
  images: v.optional(v.number()),
  checks: v.array(Check),
});

export type PixelValue = v.InferOutput<typeof PixelValue>;
export type Check = v.InferOutput<typeof Check>;
export type Entry = v.InferOutput<typeof Entry>;

export function readExpected(folder: string): Entry[] {
  const file = join(folder, "expected.json");
  const result = v.safeParse(v.pipe(v.string(), v.parseJson(), v.array(Entry)), readFileSync(file, "utf8"));
  if (!result.success) throw new Error(`${file} is not a list of entries:\n${v.summarize(result.issues)}`);
  return result.output;
}
