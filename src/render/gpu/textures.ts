import type { Device, Texture, TextureFormat } from "@luma.gl/core";
import { COLORMAP_STEPS, COLORMAPS, colormapTable } from "../../model/colormaps.ts";
import { MIB } from "../../model/limits.ts";
import { type Painting, pixelsOf, type Raster } from "../../model/raster.ts";
import { pause } from "../../view/throttle.ts";
import type { Demand } from "../../workers/queue/demand.ts";
import { Gate } from "../../workers/queue/gate.ts";
import type { Loaded } from "../tiles.ts";
import { gpuFinished } from "./fence.ts";

/**
 * Chromium hands pixels to its GPU process through 16 MiB of shared memory, and blocks the page while that is full.
 * This is also the most that one task copies.
 */
const BYTES_IN_TRANSIT = 4 * MIB;

const SAMPLER = { minFilter: "nearest", magFilter: "nearest" } as const;

function formatOf(raster: Raster | Painting): TextureFormat {
  if ("words" in raster) return "rg32uint";
  if (raster.data instanceof Float32Array) return "r32float";
  return raster.data instanceof Uint16Array ? "r16uint" : "r8uint";
}

/** The textures of one device. Those of tiles belong to the tiles, and go when their cache drops them. */
export class Textures {
  readonly #gl: WebGL2RenderingContext;
  readonly #device: Device;
  readonly #transit = new Gate(BYTES_IN_TRANSIT);
  readonly #uploaded = new WeakMap<Loaded, Texture>();
  readonly #colormaps = new Map<boolean, Texture>();
  #batch: Promise<void> | undefined;

  constructor(gl: WebGL2RenderingContext, device: Device) {
    this.#gl = gl;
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

  /** Resolves once the tile can be drawn. The most urgent go first, and no faster than the GPU takes them. */
  upload(tile: Loaded, demand: Demand): Promise<void> {
    return new Promise((resolve, reject) => {
      const send = () => {
        this.of(tile);
        resolve();
        return this.#batchTaken();
      };
      this.#transit.run(demand, pixelsOf(tile.raster).byteLength, send).catch(reject);
    });
  }

  /** Uploads at once a tile that came before the device did. Absent for one that the cache has dropped. */
  of(tile: Loaded): Texture | undefined {
    let texture = this.#uploaded.get(tile);
    if (!texture && !tile.dropped) {
      const { raster } = tile;
      const { width, height } = raster;
      const data = pixelsOf(raster);
      texture = this.#device.createTexture({ width, height, data, format: formatOf(raster), sampler: SAMPLER });
      this.#uploaded.set(tile, texture);
      tile.texture = texture;
      if ("words" in raster) raster.words = new Uint32Array();
      else raster.data = raster.data.slice(0, 0);
    }
    return tile.dropped ? undefined : texture;
  }

  /** The uploads of one task share a fence. */
  #batchTaken(): Promise<void> {
    this.#batch ??= pause(0).then(() => {
      this.#batch = undefined;
      return gpuFinished(this.#gl);
    });
    return this.#batch;
  }
}
