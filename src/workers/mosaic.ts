import { type Affine, intersect, invert, mapRect, type Rect, rectAt, stretchOf } from "../model/geometry.ts";
import type { Window } from "../model/image.ts";
import { MIB } from "../model/limits.ts";
import { type ColoredPiece, type LabelPiece, MOSAIC_SIDE, type Piece, type Placement } from "../model/mosaic.ts";
import { nth } from "../model/numbers.ts";
import { type Failure, type Painting, planeKey, type Region, regionKey, type Tile } from "../model/raster.ts";
import { addLight } from "../model/shading.ts";
import { completeWindow, type Survey } from "../model/statistics.ts";
import { narrow } from "./canvases.ts";
import { type Demand, eachLimited } from "./demand.ts";
import type { Library } from "./library.ts";
import { measureWindow } from "./measure.ts";
import { readLabels } from "./read-labels.ts";
import { progressTimer, readTile } from "./read-tile.ts";
import { SharedCache } from "./shared-cache.ts";

const PIECES_AT_ONCE = 8;
const TURNS = 16;
const THUMBNAIL_CACHE_BYTES = 128 * MIB;
const WHOLE = rectAt([0, 0], [MOSAIC_SIDE, MOSAIC_SIDE]);

const isSound = ({ failures }: Tile<unknown>) => failures.length === 0;

type Size = { width: number; height: number };

/**
 * Calls `put` for each texel of the mosaic whose centre lies on the piece, with the texels of the piece that it
 * covers: the one under its centre, or four when the piece is being shrunk.
 */
function resample({ width, height }: Size, toMosaic: Affine, put: (to: number, from: Int32Array) => void): void {
  const area = intersect(WHOLE, mapRect(toMosaic, rectAt([0, 0], [width, height])));
  if (!area) return;
  const [a, b, c, d, e, f] = invert(toMosaic);
  const [reachX, reachY] = stretchOf(toMosaic).map((stretch) => (stretch < 1 ? 0.25 / stretch : 0));
  const from = new Int32Array(4);
  for (let y = Math.floor(area.top); y < area.bottom; y++) {
    for (let x = Math.floor(area.left); x < area.right; x++) {
      const u = a * (x + 0.5) + c * (y + 0.5) + e;
      const v = b * (x + 0.5) + d * (y + 0.5) + f;
      if (u < 0 || v < 0 || u >= width || v >= height) continue;
      for (let tap = 0; tap < 4; tap++) {
        const column = Math.floor(u + (tap & 1 ? 1 : -1) * (reachX ?? 0));
        const row = Math.floor(v + (tap & 2 ? 1 : -1) * (reachY ?? 0));
        from[tap] = Math.min(height - 1, Math.max(0, row)) * width + Math.min(width - 1, Math.max(0, column));
      }
      put(y * MOSAIC_SIDE + x, from);
    }
  }
}

/** A piece that has been read, and can draw itself. */
interface Ready<Surface> {
  tiles: Tile<unknown>[];
  draw(surface: Surface): void;
}

/** Reads pieces a few at a time. They are drawn in their own order, whatever the order in which they arrive. */
async function assemble<P extends Placement, Surface, Pixels>(
  pieces: P[],
  demand: Demand,
  read: (piece: P, demand: Demand) => Promise<Ready<Surface>>,
  surface: { create(): Surface; finish(surface: Surface): Pixels },
  onProgress: (partial: Tile<Pixels>) => void,
): Promise<Tile<Pixels>> {
  const ready: (Ready<Surface> | undefined)[] = [];
  const failures: Failure[] = [];
  let [stored, done] = [false, 0];
  const current = () => {
    const target = surface.create();
    for (const piece of ready) piece?.draw(target);
    return { raster: surface.finish(target), share: pieces.length > 0 ? done / pieces.length : 1, stored, failures };
  };
  const tick = progressTimer(() => onProgress(current()));
  const inTurn = [...pieces.entries()].sort(([, a], [, b]) => a.turn - b.turn);
  await eachLimited(inTurn, PIECES_AT_ONCE, async ([position, piece]) => {
    // The turn outranks the tile's place on screen, within the tile's band.
    const priority = () =>
      Math.floor(demand.priority()) + (Math.min(piece.turn, TURNS - 1) + (demand.priority() % 1)) / TURNS;
    const result = await read(piece, { signal: demand.signal, priority });
    done++;
    ready[position] = result;
    for (const tile of result.tiles) {
      stored ||= tile.stored;
      const place = (rect: Rect) => mapRect(piece.toMosaic, rect);
      failures.push(...tile.failures.map(({ rect, problem }) => ({ rect: place(rect), problem, piece: position })));
    }
    tick();
  });
  return current();
}

/** A surface of RGBA bytes that becomes a painting without labels. */
const COLOR_SURFACE = {
  create: () => new Uint8ClampedArray(4 * MOSAIC_SIDE ** 2),
  finish(rgba: Uint8ClampedArray): Painting {
    const colors = new Uint32Array(rgba.buffer);
    const words = new Uint32Array(2 * colors.length);
    for (let i = 0; i < colors.length; i++) words[2 * i + 1] = colors[i] ?? 0;
    return { width: MOSAIC_SIDE, height: MOSAIC_SIDE, words };
  },
};

/** Pastes mosaics. The reduced images are kept, so that a mosaic can be made again without the network. */
export class Mosaics {
  readonly #library: Library;
  readonly #thumbnails = new SharedCache<Tile>(
    THUMBNAIL_CACHE_BYTES,
    ({ raster }) => raster.data.byteLength + 200,
    isSound,
  );
  readonly #labelThumbnails = new SharedCache<Tile<Painting>>(
    THUMBNAIL_CACHE_BYTES / 2,
    ({ raster }) => raster.words.byteLength + 200,
    isSound,
  );
  readonly #windows = new SharedCache<Window>(16 * MIB, () => 100);

  constructor(library: Library) {
    this.#library = library;
  }

  /** The values of one channel, for the GPU to shade. */
  values(pieces: Piece[], demand: Demand, onProgress: (partial: Tile) => void): Promise<Tile> {
    const read = async ({ region, toMosaic }: Piece, demand: Demand): Promise<Ready<Float64Array>> => {
      const tile = await this.#thumbnail(region, demand);
      const { data, base, gain } = tile.raster;
      const draw = (values: Float64Array) =>
        resample(tile.raster, toMosaic, (to, from) => {
          let sum = 0;
          for (let tap = 0; tap < 4; tap++) sum += data[from[tap] ?? 0] ?? 0;
          if (!Number.isNaN(sum)) values[to] = base + (gain * sum) / 4;
        });
      return { tiles: [tile], draw };
    };
    const surface = {
      create: () => new Float64Array(MOSAIC_SIDE ** 2).fill(Number.NaN),
      finish: (values: Float64Array) => narrow(values, MOSAIC_SIDE),
    };
    return assemble(pieces, demand, read, surface, onProgress);
  }

  /** Finished colours, with premultiplied alpha. */
  colors(
    pieces: ColoredPiece[],
    demand: Demand,
    onProgress: (partial: Tile<Painting>) => void,
  ): Promise<Tile<Painting>> {
    const read = async (
      { channels, toMosaic, opacity, blend }: ColoredPiece,
      demand: Demand,
    ): Promise<Ready<Uint8ClampedArray>> => {
      const [tiles, measured] = await Promise.all([
        Promise.all(channels.map(({ region }) => this.#thumbnail(region, demand))),
        Promise.all(channels.map(({ survey }) => (survey ? this.#window(survey, demand) : ([0, 1] as const)))),
      ]);
      const { width, height } = nth(tiles, 0).raster;
      const light = new Uint8ClampedArray(4 * width * height);
      for (const [i, channel] of channels.entries()) {
        addLight(light, nth(tiles, i).raster, { ...channel, window: completeWindow(channel, nth(measured, i)) });
      }
      const draw = (rgba: Uint8ClampedArray) =>
        resample({ width, height }, toMosaic, (to, from) => {
          const mean = (c: number) => from.reduce((sum, texel) => sum + (light[4 * texel + c] ?? 0), 0) * (opacity / 4);
          const alpha = blend === "normal" ? mean(3) : 0;
          for (let c = 0; c < 4; c++)
            rgba[4 * to + c] = (c < 3 ? mean(c) : alpha) + (rgba[4 * to + c] ?? 0) * (1 - alpha / 255);
        });
      return { tiles, draw };
    };
    return assemble(pieces, demand, read, COLOR_SURFACE, onProgress);
  }

  labels(pieces: LabelPiece[], demand: Demand, onProgress: (partial: Tile<Painting>) => void): Promise<Tile<Painting>> {
    const read = async (piece: LabelPiece, demand: Demand): Promise<Ready<Uint32Array>> => {
      const key = `${regionKey(piece.region)} ${piece.salt}`;
      const tile = await this.#labelThumbnails.get(key, demand, (shared) => readLabels(this.#library, piece, shared));
      const { words } = tile.raster;
      const draw = (target: Uint32Array) =>
        resample(tile.raster, piece.toMosaic, (to, [from = 0]) => {
          if (!words[2 * from + 1]) return;
          target[2 * to] = words[2 * from] ?? 0;
          target[2 * to + 1] = words[2 * from + 1] ?? 0;
        });
      return { tiles: [tile], draw };
    };
    const surface = {
      create: () => new Uint32Array(2 * MOSAIC_SIDE ** 2),
      finish: (words: Uint32Array) => ({ width: MOSAIC_SIDE, height: MOSAIC_SIDE, words }),
    };
    return assemble(pieces, demand, read, surface, onProgress);
  }

  #thumbnail(region: Region, demand: Demand): Promise<Tile> {
    return this.#thumbnails.get(regionKey(region), demand, (shared) => readTile(this.#library, region, shared));
  }

  #window(survey: Survey, demand: Demand): Promise<Window> {
    const key = survey.planes.map(planeKey).join();
    return this.#windows.get(key, demand, (shared) => measureWindow(this.#library, survey, shared));
  }
}
