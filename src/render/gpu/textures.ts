import type { Device, Texture, TextureFormat } from "@luma.gl/core";
import { COLORMAP_STEPS, COLORMAPS, colormapTable } from "../../model/colormaps.ts";
import type { Painting, Raster } from "../../model/raster.ts";
import { pause } from "../../view/throttle.ts";
import type { Loaded } from "../tiles.ts";

const UPLOAD_MS = 15;
const SAMPLER = { minFilter: "nearest", magFilter: "nearest" } as const;

function formatOf(raster: Raster | Painting): TextureFormat {
  if ("words" in raster) return "rg32uint";
  if (raster.data instanceof Float32Array) return "r32float";
  return raster.data instanceof Uint16Array ? "r16uint" : "r8uint";
}

/** The textures of one device. Those of tiles belong to the tiles, and go when their cache drops them. */
export class Textures {
  readonly #device: Device;
  readonly #uploaded = new WeakMap<Loaded, Texture>();
  readonly #colormaps = new Map<boolean, Texture>();

  constructor(device: Device) {
    this.#device = device;
  }

  /** A row for each colormap, in the order of their names. luma.gl rejects a program that mixes sampler types. */
  colormapsFor(isFloat: boolean): Texture {
    let texture = this.#colormaps.get(isFloat);
    if (!texture) {
      const data = new (isFloat ? Float32Array : Uint8Array)(4 * COLORMAP_STEPS * COLORMAPS.length);
      for (const [row, name] of COLORMAPS.entries()) data.set(colormapTable(name), 4 * COLORMAP_STEPS * row);
      const size = { width: COLORMAP_STEPS, height: COLORMAPS.length };
      texture = this.#device.createTexture({
        ...size,
        data,
        format: isFloat ? "rgba32float" : "rgba8uint",
        sampler: SAMPLER,
      });
      this.#colormaps.set(isFloat, texture);
    }
    return texture;
  }

  /** An upload waits when the GPU is behind, so many are spread over several tasks. */
  async upload(tiles: Loaded[]): Promise<void> {
    let start = performance.now();
    for (const tile of tiles) {
      this.of(tile);
      if (performance.now() - start < UPLOAD_MS) continue;
      await pause(0);
      start = performance.now();
    }
  }

  /** Absent for a tile that was dropped from the cache after its frame was planned. */
  of(tile: Loaded): Texture | undefined {
    let texture = this.#uploaded.get(tile);
    if (!texture && !tile.dropped) {
      const { raster } = tile;
      const { width, height } = raster;
      const data = "words" in raster ? raster.words : raster.data;
      texture = this.#device.createTexture({ width, height, data, format: formatOf(raster), sampler: SAMPLER });
      this.#uploaded.set(tile, texture);
      tile.texture = texture;
      if ("words" in raster) raster.words = new Uint32Array();
      else raster.data = raster.data.slice(0, 0);
    }
    return tile.dropped ? undefined : texture;
  }
}
