import { type Files, type LevelOptions, writeImage } from "../zarr/write.ts";
import type { Culture } from "./culture/population.ts";
import { drawSpecimen, type Stain } from "./culture/specimen.ts";
import { acquire, BRIGHT } from "./imaging/microscope.ts";
import { halve, type Plane } from "./imaging/plane.ts";
import { thumbnail } from "./imaging/thumbnail.ts";
import { Random } from "./random.ts";
import type { Frame } from "./raster.ts";

const NAME = "Cultured cells (synthetic)";
const CULTURE: Culture = { seed: 7, density: 470, mitoticIndex: 0.1 };
const FRAME: Frame = { width: 1152, height: 864, pixelSize: 0.2 };
const LEVELS = 3;

const FRAMES = 3;
const MINUTES_PER_FRAME = 4;
const SLICES = 5;
const MICROMETRES_PER_SLICE = 1;
const SHARPEST_SLICE = 2;

/** Blue, green and magenta differ in lightness as well as in hue, so they stay apart with colour blindness. */
const CHANNELS = [
  channel("dna", "Nuclei", "2A8CFF", 0.9),
  channel("tubulin", "Microtubules", "50F078", 0.77),
  channel("mitochondria", "Mitochondria", "FF28B4", 0.62),
];

function channel(stain: Stain, label: string, color: string, top: number) {
  return { stain, label, color, window: { min: 0, max: 2047, start: 4, end: Math.round(top * BRIGHT) } };
}

/** Writes `cells.ome.zarr`, a synthetic time-lapse of stained cells, and its thumbnail `cells.png`. */
export async function writeCells(files: Files): Promise<void> {
  const planes = record();
  const pyramid = [planes];
  while (pyramid.length < LEVELS) pyramid.push((pyramid.at(-1) ?? []).map(halve));

  await writeImage(files, "cells.ome.zarr", {
    version: "0.5",
    name: NAME,
    axes: [
      { name: "t", type: "time", unit: "minute" },
      { name: "c", type: "channel" },
      ...["z", "y", "x"].map((name) => ({ name, type: "space", unit: "micrometer" })),
    ],
    dtype: "uint16",
    codec: "blosc",
    levels: pyramid.map((_, level) => describeLevel(2 ** level)),
    omero: {
      name: NAME,
      channels: CHANNELS.map(({ label, color, window }) => ({ label, color, window, active: true })),
      rdefs: { defaultT: 0, defaultZ: SHARPEST_SLICE, model: "color" },
    },
    value(index, level) {
      // Destructuring `index` would go through an iterator, for each of some sixty million values.
      const plane = pyramid[level]?.[planeNumber(index[0] ?? 0, index[1] ?? 0, index[2] ?? 0)];
      return plane?.counts[(index[3] ?? 0) * plane.width + (index[4] ?? 0)] ?? 0;
    },
  });

  const layers = CHANNELS.flatMap((channel, c) => {
    const plane = planes[planeNumber(0, c, SHARPEST_SLICE)];
    return plane ? [{ ...channel, plane }] : [];
  });
  files.set("cells.png", thumbnail(layers, 480, 360));
}

/** Every plane at full size, in the order of `planeNumber`. */
function record(): Plane[] {
  const random = new Random(CULTURE.seed);
  const heights = Array.from({ length: SLICES }, (_, z) => 0.5 + (z - SHARPEST_SLICE) * MICROMETRES_PER_SLICE);
  return Array.from({ length: FRAMES }, (_, t) => t * MINUTES_PER_FRAME).flatMap((time) => {
    const { stains, relief } = drawSpecimen(CULTURE, FRAME, time);
    return CHANNELS.flatMap(({ stain }) => acquire(stains[stain], relief, heights, random));
  });
}

function planeNumber(t: number, c: number, z: number): number {
  return (t * CHANNELS.length + c) * SLICES + z;
}

function describeLevel(factor: number): LevelOptions {
  const size = FRAME.pixelSize * factor;
  // A binned pixel is centred on the block that it averages.
  const shift = (size - FRAME.pixelSize) / 2;
  return {
    shape: [FRAMES, CHANNELS.length, SLICES, FRAME.height / factor, FRAME.width / factor],
    chunks: [1, 1, 1, Math.min(432, FRAME.height / factor), Math.min(576, FRAME.width / factor)],
    scale: [MINUTES_PER_FRAME, 1, MICROMETRES_PER_SLICE, size, size],
    translation: [0, 0, 0, shift, shift],
  };
}
