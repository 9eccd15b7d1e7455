import { centerOf, IDENTITY, rectAt, sizeOf } from "../model/geometry.ts";
import { baseLevel } from "../model/image.ts";
import { DATA_TYPES, isFloat } from "../model/pixels.ts";
import type { Draw } from "./cover.ts";
import { type Plan, targetsOf } from "./plan.ts";
import type { Loaded } from "./tiles.ts";

/**
 * An invisible speck that needs the same shader as the first picture will. Drawing it has that shader compiled while
 * the first chunks are still on their way.
 */
export function rehearsalOf(plan: Plan): Draw | undefined {
  const [{ paint } = { paint: undefined }] = targetsOf(plan).map(({ patch }) => patch);
  if (paint?.kind !== "channels" || paint.shadings.length === 0) return undefined;
  const image = plan.mosaicUpTo === undefined ? plan.own[0]?.image : undefined;
  const dtype = image && baseLevel(image).dtype;
  const data = dtype && DATA_TYPES[dtype].bytes <= 2 && !isFloat(dtype) ? new Uint16Array(1) : new Float32Array(1);
  const raster = { width: 1, height: 1, data, base: 0, gain: 1 };
  const tile: Loaded = {
    raster,
    share: 1,
    stored: false,
    failures: [],
    complete: true,
    version: undefined,
    owners: [],
  };
  const plain = { color: "#000000", colormap: null, invert: false, gamma: 1, window: [0, 1] } as const;
  const side = Math.min(...sizeOf(plan.area)) / 100;
  return {
    rect: rectAt(centerOf(plan.area), [side, side]),
    toWorld: IDENTITY,
    toTexels: IDENTITY,
    keys: [],
    tiles: paint.shadings.map(() => tile),
    paint: { ...paint, opacity: 0, shadings: paint.shadings.map((shading) => shading ?? plain) },
  };
}
