import type { Affine, Point } from "../../model/geometry.ts";
import type { Image } from "../../model/image.ts";

/** Only these have letters that anatomists read without doubt; any other direction is spelled out. */
const LETTERED = /^(left|right|anterior|posterior|superior|inferior|dorsal|ventral)$/;

/** The anatomical directions of an image, each with the point where it leaves a square from -1 to 1 on the screen. */
export function compassOf(
  orientation: Image["orientation"],
  [a, b, c, d]: Affine,
): { name: string; mark: string; at: Point }[] {
  return [[a, b] as const, [c, d] as const].flatMap(([x, y], axis) => {
    const ends = orientation?.[axis]?.split("-to-") ?? [];
    const reach = Math.max(Math.abs(x), Math.abs(y));
    return (ends.length === 2 ? ends : []).map((name, end) => {
      const sign = end === 0 ? -1 : 1;
      return {
        name,
        mark: LETTERED.test(name) ? name.charAt(0).toUpperCase() : name,
        at: [(sign * x) / reach + 0, (sign * y) / reach + 0] as const,
      };
    });
  });
}
