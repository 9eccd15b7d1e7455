import type { Window } from "../../model/image.ts";
import { MIB } from "../../model/limits.ts";
import { type ColoredPiece, type LabelPiece, MOSAIC_SIDE, type Piece } from "../../model/mosaic.ts";
import { nth } from "../../model/numbers.ts";
import { type Painting, planeKey, type Raster, type Region, regionKey, type Tile } from "../../model/raster.ts";
import { addLight } from "../../model/shading.ts";
import { completeWindow, type Survey } from "../../model/statistics.ts";
import type { Library } from "../library.ts";
import type { Demand } from "../queue/demand.ts";
import { SharedCache } from "../queue/shared-cache.ts";
import { assemble, type Medium, type Ready } from "./assemble.ts";
import { measureWindow } from "./measure.ts";
import { readLabels } from "./read-labels.ts";
import { readTile } from "./read-tile.ts";
import type { Put } from "./resample.ts";

const THUMBNAIL_CACHE_BYTES = 128 * MIB;
/** What a cached thumbnail takes besides its pixels. */
const OVERHEAD_BYTES = 400;
/** Stands in where none is needed, or where the pixels cannot be read and their piece says why. */
const UNMEASURED: Window = [0, 1];
const SIZE = { width: MOSAIC_SIDE, height: MOSAIC_SIDE };

/** Values take the base and gain of the first piece drawn, since all are of one data type. */
type Values = { data: Float32Array; scale?: Pick<Raster, "base" | "gain"> };

const VALUES: Medium<Values, Raster> = {
  create: () => ({ data: new Float32Array(MOSAIC_SIDE ** 2).fill(Number.NaN) }),
  finish: ({ data, scale }, isLast) => ({ ...SIZE, data: isLast ? data : data.slice(), base: 0, gain: 1, ...scale }),
};

const WORDS: Medium<Uint32Array, Painting> = {
  create: () => new Uint32Array(2 * MOSAIC_SIDE ** 2),
  finish: (words, isLast) => ({ ...SIZE, words: isLast ? words : words.slice() }),
};

function valueBrush({ data, base, gain }: Raster, surface: Values): Put {
  surface.scale ??= { base, gain };
  const [offset, factor] = [(base - surface.scale.base) / surface.scale.gain, gain / surface.scale.gain / 4];
  return (to, first, second, third, fourth) => {
    const sum = (data[first] ?? 0) + (data[second] ?? 0) + (data[third] ?? 0) + (data[fourth] ?? 0);
    if (!Number.isNaN(sum)) surface.data[to] = offset + factor * sum;
  };
}

/** Lays RGBA light over a painting's colours, with premultiplied alpha. */
function colorBrush(light: Uint8ClampedArray, { opacity, blend }: ColoredPiece, words: Uint32Array): Put {
  const bytes = new Uint8ClampedArray(words.buffer);
  return (to, ...from) => {
    const mean = (c: number) => from.reduce((sum, texel) => sum + (light[4 * texel + c] ?? 0), 0) * (opacity / 4);
    const alpha = blend === "normal" ? mean(3) : 0;
    for (let c = 0, at = 8 * to + 4; c < 4; c++, at++)
      bytes[at] = (c < 3 ? mean(c) : alpha) + (bytes[at] ?? 0) * (1 - alpha / 255);
  };
}

function labelBrush({ words }: Painting, target: Uint32Array): Put {
  return (to, from) => {
    if (!words[2 * from + 1]) return;
    target[2 * to] = words[2 * from] ?? 0;
    target[2 * to + 1] = words[2 * from + 1] ?? 0;
  };
}

const isSound = ({ failures }: Tile<unknown>) => failures.length === 0;

/** Pastes mosaics. The reduced images are kept, so that a mosaic can be made again without the network. */
export class Mosaics {
  readonly #library: Library;
  readonly #thumbnails = new SharedCache<Tile>(
    THUMBNAIL_CACHE_BYTES,
    ({ raster }) => raster.data.byteLength + OVERHEAD_BYTES,
    isSound,
  );
  readonly #labelThumbnails = new SharedCache<Tile<Painting>>(
    THUMBNAIL_CACHE_BYTES / 2,
    ({ raster }) => raster.words.byteLength + OVERHEAD_BYTES,
    isSound,
  );
  readonly #windows = new SharedCache<Window>(16 * MIB, () => OVERHEAD_BYTES);

  constructor(library: Library) {
    this.#library = library;
  }

  /** The values of one channel, for the GPU to shade. */
  values(pieces: Piece[], demand: Demand, onProgress: (partial: Tile) => void): Promise<Tile> {
    const read = async ({ region }: Piece, own: Demand): Promise<Ready<Values>> => {
      const tile = await this.#thumbnail(region, own);
      return { tiles: [tile], brushFor: (surface) => valueBrush(tile.raster, surface) };
    };
    return assemble(pieces, demand, read, VALUES, onProgress);
  }

  colors(
    pieces: ColoredPiece[],
    demand: Demand,
    onProgress: (partial: Tile<Painting>) => void,
  ): Promise<Tile<Painting>> {
    const read = async (piece: ColoredPiece, own: Demand): Promise<Ready<Uint32Array>> => {
      const { channels } = piece;
      const [tiles, measured] = await Promise.all([
        Promise.all(channels.map(({ region }) => this.#thumbnail(region, own))),
        Promise.all(channels.map(({ survey }) => (survey ? this.#window(survey, own) : UNMEASURED))),
      ]);
      const light = new Uint8ClampedArray(4 * nth(tiles, 0).raster.data.length);
      for (const [i, channel] of channels.entries()) {
        addLight(light, nth(tiles, i).raster, { ...channel, window: completeWindow(channel, nth(measured, i)) });
      }
      return { tiles, brushFor: (words) => colorBrush(light, piece, words) };
    };
    return assemble(pieces, demand, read, WORDS, onProgress);
  }

  labels(pieces: LabelPiece[], demand: Demand, onProgress: (partial: Tile<Painting>) => void): Promise<Tile<Painting>> {
    const read = async (piece: LabelPiece, own: Demand): Promise<Ready<Uint32Array>> => {
      const key = `${regionKey(piece.region)} ${piece.salt}`;
      const tile = await this.#labelThumbnails.get(key, own, (shared) => readLabels(this.#library, piece, shared));
      return { tiles: [tile], brushFor: (words) => labelBrush(tile.raster, words) };
    };
    return assemble(pieces, demand, read, WORDS, onProgress);
  }

  #thumbnail(region: Region, demand: Demand): Promise<Tile> {
    return this.#thumbnails.get(regionKey(region), demand, (shared) => readTile(this.#library, region, shared));
  }

  #window(survey: Survey, demand: Demand): Promise<Window> {
    const key = survey.planes.map(planeKey).join();
    return this.#windows
      .get(key, demand, (shared) => measureWindow(this.#library, survey, shared))
      .catch(() => UNMEASURED);
  }
}
