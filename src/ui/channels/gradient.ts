import { range } from "../../model/numbers.ts";
import { colorRamp, type Tint } from "../../model/shading.ts";

const STOPS = 12;

/** A tint from low to high, as a CSS background. */
export function gradientOf(tint: Tint): string {
  const ramp = colorRamp(tint);
  const stops = range(STOPS + 1).map(
    (i) =>
      `rgb(${ramp(i / STOPS)
        .map(Math.round)
        .join(" ")})`,
  );
  return `linear-gradient(to right, ${stops.join(", ")})`;
}

/** A channel's colour, or its whole colormap, as a CSS background. */
export function swatchOf(tint: Pick<Tint, "color" | "colormap">): string {
  return tint.colormap ? gradientOf({ ...tint, invert: false, gamma: 1 }) : tint.color;
}
