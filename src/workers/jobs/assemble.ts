import { mapRect } from "../../model/geometry.ts";
import { MOSAIC_SIDE, type Placement } from "../../model/mosaic.ts";
import { nth } from "../../model/numbers.ts";
import type { Failure, Tile } from "../../model/raster.ts";
import { type Demand, eachLimited } from "../queue/demand.ts";
import { progressTimer } from "./read-tile.ts";
import { type Put, resample } from "./resample.ts";

const PIECES_AT_ONCE = 8;
const TURNS = 16;

/** A piece that has been read: a tile for each of its channels, all of one size. */
export interface Ready<Surface> {
  tiles: Tile<{ width: number; height: number }>[];
  brushFor(surface: Surface): Put;
}

export interface Medium<Surface, Pixels> {
  create(): Surface;
  /** The result must own its memory, unless it is the last. */
  finish(surface: Surface, isLast: boolean): Pixels;
}

/** Reads the pieces of a mosaic tile a few at a time, and draws each as it arrives. */
export async function assemble<P extends Placement, Surface, Pixels>(
  pieces: P[],
  demand: Demand,
  read: (piece: P, demand: Demand) => Promise<Ready<Surface>>,
  medium: Medium<Surface, Pixels>,
  onProgress: (partial: Tile<Pixels>) => void,
): Promise<Tile<Pixels>> {
  const ready: Ready<Surface>[] = [];
  const failures: Failure[] = [];
  const covered = new Uint8Array(MOSAIC_SIDE ** 2);
  let surface = medium.create();
  let [stored, overlaps, done] = [false, false, 0];
  const draw = (position: number) => {
    const { tiles, brushFor } = nth(ready, position);
    const put = brushFor(surface);
    resample(nth(tiles, 0).raster, nth(pieces, position).toMosaic, (to, first, second, third, fourth) => {
      overlaps ||= covered[to] === 1;
      covered[to] = 1;
      put(to, first, second, third, fourth);
    });
  };
  const tick = progressTimer(() =>
    onProgress({ raster: medium.finish(surface, false), share: done / pieces.length, stored, failures }),
  );

  const inTurn = [...pieces.entries()].sort(([, a], [, b]) => a.turn - b.turn);
  await eachLimited(inTurn, PIECES_AT_ONCE, async ([position, piece]) => {
    // The turn outranks the tile's place on screen, within the tile's band.
    const priority = () =>
      Math.floor(demand.priority()) + (Math.min(piece.turn, TURNS - 1) + (demand.priority() % 1)) / TURNS;
    const result = await read(piece, { signal: demand.signal, priority });
    ready[position] = result;
    draw(position);
    for (const tile of result.tiles) {
      stored ||= tile.stored;
      for (const { rect, problem } of tile.failures)
        failures.push({ rect: mapRect(piece.toMosaic, rect), problem, piece: position });
    }
    if (++done < pieces.length) tick();
  });
  // Where pieces overlap, their own order decides, not that of their arrival.
  if (overlaps) {
    surface = medium.create();
    for (const position of pieces.keys()) draw(position);
  }
  return { raster: medium.finish(surface, true), share: 1, stored, failures };
}
