/** Turns a frame's draws into passes of the GPU, and groups those by the program that runs them. */

import { apply, chain, cornersOf, invert, stretchOf } from "../../model/geometry.ts";
import { nth, range } from "../../model/numbers.ts";
import type { Shading } from "../../model/shading.ts";
import type { Draw } from "../cover.ts";
import type { Paint } from "../sheet.ts";
import type { Frame } from "../surface.ts";
import type { Loaded } from "../tiles.ts";

/** Viv's limit on the channels of one pass. */
const CHANNELS_PER_PASS = 10;

/** Where a rectangle of texels lands. It is worked out in float64, so the GPU never sees a large coordinate. */
export interface Quad {
  /** In clip space, clockwise from the top left. */
  corners: number[];
  /** Left, top, right and bottom. */
  texels: number[];
  /** Texels to a device pixel. */
  footprint: number[];
}

export interface Program {
  sampler: "Uint16" | "Float32" | "colors" | "labels";
  channels: number;
  /** Whether any has a colormap or a gamma. */
  curved: boolean;
}

export interface Pass {
  program: Program;
  quad: Quad;
  tiles: Loaded[];
  shadings: Shading[];
  paint: Paint;
  /** Whether it hides what is beneath. Only a draw's first pass may; the others add their light to it. */
  covers: boolean;
}

function quadOf({ rect, toWorld, toTexels }: Draw, { worldToScreen, canvas, pixelRatio }: Frame): Quad {
  const toScreen = chain(toWorld, worldToScreen);
  const corners = cornersOf(rect).flatMap((corner) => {
    const [x, y] = apply(toScreen, corner);
    return [(2 * x) / canvas[0] - 1, 1 - (2 * y) / canvas[1]];
  });
  return {
    corners,
    texels: [...apply(toTexels, [rect.left, rect.top]), ...apply(toTexels, [rect.right, rect.bottom])],
    footprint: stretchOf(chain(invert(toTexels), toScreen)).map((stretch) => 1 / (stretch * pixelRatio)),
  };
}

function passesOf(draw: Draw, frame: Frame): Pass[] {
  const { tiles, paint } = draw;
  const quad = quadOf(draw, frame);
  if (paint.kind === "painting") {
    return [
      {
        program: { sampler: paint.labels ? "labels" : "colors", channels: 1, curved: false },
        quad,
        tiles,
        shadings: [],
        paint,
        covers: true,
      },
    ];
  }
  const isFloat = ({ raster }: Loaded) => "data" in raster && raster.data instanceof Float32Array;
  const passes = (["Uint16", "Float32"] as const).flatMap((sampler) => {
    const channels = range(tiles.length).filter((i) => isFloat(nth(tiles, i)) === (sampler === "Float32"));
    return range(Math.ceil(channels.length / CHANNELS_PER_PASS)).map((pass) => {
      const own = channels.slice(pass * CHANNELS_PER_PASS, (pass + 1) * CHANNELS_PER_PASS);
      const shadings = own.flatMap((i) => paint.shadings[i] ?? []);
      const curved = shadings.some(({ colormap, gamma }) => colormap !== null || gamma !== 1);
      return {
        program: { sampler, channels: own.length, curved },
        quad,
        tiles: own.map((i) => nth(tiles, i)),
        shadings,
        paint,
      };
    });
  });
  return passes.map((pass, i) => ({ ...pass, covers: i === 0 && paint.blend === "normal" }));
}

export const programName = ({ sampler, channels, curved }: Program) => `${sampler}-${channels}-${curved}`;

/** A run of passes that share a program. */
export interface Batch {
  /** The same from frame to frame, so that deck.gl keeps its model. A program's first batch has the program's name. */
  id: string;
  program: Program;
  passes: Pass[];
}

/** In drawing order. */
export function batchesOf(frame: Frame): Batch[] {
  const batches: Batch[] = [];
  const uses = new Map<string, number>();
  const nameOf = ({ program }: Pass | Batch) => programName(program);
  for (const group of frame.groups) {
    const passes = group
      .flatMap((draw) => passesOf(draw, frame))
      .sort((a, b) => Number(b.covers) - Number(a.covers) || nameOf(a).localeCompare(nameOf(b)));
    for (const pass of passes) {
      const [name, last] = [nameOf(pass), batches.at(-1)];
      if (last && nameOf(last) === name) last.passes.push(pass);
      else {
        const earlier = uses.get(name) ?? 0;
        uses.set(name, earlier + 1);
        batches.push({ id: earlier > 0 ? `${name}-${earlier}` : name, program: pass.program, passes: [pass] });
      }
    }
  }
  return batches;
}
