/** How a value becomes a colour. The shader in `render/gpu` does the same on the GPU. */

import { type Rgb, toRgb } from "./color.ts";
import { COLORMAP_STEPS, type Colormap, colormapTable } from "./colormaps.ts";
import type { Window } from "./image.ts";
import { clamp } from "./numbers.ts";
import type { Raster } from "./raster.ts";

export interface Tint {
  /** `#rrggbb`; used unless there is a colormap. */
  color: string;
  colormap: Colormap | null;
  invert: boolean;
  /** The exponent of the windowed value: below 1 brightens. */
  gamma: number;
}

export interface Shading extends Tint {
  window: Window;
}

/** Maps a position in the window, from 0 to 1, to its colour. */
export function colorRamp({ color, colormap, invert, gamma }: Tint): (position: number) => Rgb {
  const table = colormap && colormapTable(colormap);
  const [red, green, blue] = toRgb(color);
  return (position) => {
    const raised = clamp(position, 0, 1) ** gamma;
    const level = invert ? 1 - raised : raised;
    if (!table) return [red * level, green * level, blue * level];
    const at = 4 * Math.round(level * (COLORMAP_STEPS - 1));
    return [table[at] ?? 0, table[at + 1] ?? 0, table[at + 2] ?? 0];
  };
}

/** Adds a channel's light to RGBA pixels of the same size, and makes them opaque where it has a value. */
export function addLight(rgba: Uint8ClampedArray, { data, base, gain }: Raster, shading: Shading): void {
  const ramp = colorRamp(shading);
  const [low, high] = shading.window;
  for (let i = 0; i < data.length; i++) {
    const value = base + gain * (data[i] ?? 0);
    if (!Number.isFinite(value)) continue;
    const light = ramp((value - low) / (high - low));
    for (let c = 0; c < 3; c++) rgba[4 * i + c] = (rgba[4 * i + c] ?? 0) + (light[c] ?? 0);
    rgba[4 * i + 3] = 255;
  }
}
