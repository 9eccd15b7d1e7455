import type { Device, Sampler, Texture } from "@luma.gl/core";
import { COLORMAP_STEPS, COLORMAPS, colormapTable } from "../../../model/colormaps.ts";
import { ViewerError } from "../../../model/problem.ts";
import { isVoxels, type Voxels } from "../../../model/volume.ts";
import type { Loaded } from "../../tiles.ts";

const EDGES = { addressModeU: "clamp-to-edge", addressModeV: "clamp-to-edge", addressModeW: "clamp-to-edge" } as const;

/** The 3D textures of one device. Those of voxels belong to their tiles, and go when the cache drops those. */
export class VolumeTextures {
  readonly #gl: WebGL2RenderingContext;
  readonly #device: Device;
  readonly #uploaded = new WeakMap<Loaded, Texture>();
  readonly #nearest: Sampler;
  readonly #linear: Sampler;
  #colormaps: Texture | undefined;

  constructor(gl: WebGL2RenderingContext, device: Device) {
    this.#gl = gl;
    this.#device = device;
    this.#nearest = device.createSampler({ ...EDGES, minFilter: "nearest", magFilter: "nearest" });
    this.#linear = device.features.has("float32-filterable")
      ? device.createSampler({ ...EDGES, minFilter: "linear", magFilter: "linear" })
      : this.#nearest;
  }

  /** A row for each colormap. It is 3D because luma.gl rejects a program that mixes sampler types. */
  get colormaps(): Texture {
    this.#colormaps ??= this.#device.createTexture({
      dimension: "3d",
      width: COLORMAP_STEPS,
      height: COLORMAPS.length,
      depth: 1,
      data: Uint8Array.from(COLORMAPS.flatMap((name) => [...colormapTable(name)])),
      format: "rgba8unorm",
      sampler: this.#nearest,
    });
    return this.#colormaps;
  }

  /** Absent for a tile that was dropped from the cache after its frame was planned. */
  of(tile: Loaded, smooth: boolean): Texture | undefined {
    const { raster } = tile;
    if (tile.dropped || !isVoxels(raster)) return undefined;
    const texture = this.#uploaded.get(tile) ?? this.#upload(raster);
    this.#uploaded.set(tile, texture);
    tile.texture = texture;
    // Interpolation would spread a gap over the voxels around it, and so hide thin structures.
    texture.setSampler(smooth && !raster.hasGaps ? this.#linear : this.#nearest);
    return texture;
  }

  #upload(voxels: Voxels): Texture {
    const [width, height, depth] = voxels.size;
    const shape = { dimension: "3d", width, height, depth, format: "r32float" } as const;
    const texture = this.#device.createTexture({ ...shape, data: voxels.data, sampler: this.#nearest });
    if (this.#gl.getError() === this.#gl.OUT_OF_MEMORY) {
      texture.destroy();
      throw new ViewerError("volume-memory", `The graphics card has no room for ${voxels.size.join(" × ")} voxels.`, {
        advice: "Choose a coarser level in the 3D settings, or crop the volume.",
      });
    }
    voxels.data = new Float32Array();
    return texture;
  }
}
