import type { Files } from "../zarr/write.ts";
import { channelOf, STAINS } from "./channels.ts";
import { type Culture, populate } from "./culture/population.ts";
import { drawSpecimen } from "./culture/specimen.ts";
import { acquire, BRIGHT } from "./imaging/microscope.ts";
import type { Plane } from "./imaging/plane.ts";
import { HEIGHT, Thumbnail, WIDTH } from "./imaging/thumbnail.ts";
import { channelAxis, type Pyramid, writeIntensities } from "./pyramid.ts";
import { Random } from "./random.ts";
import type { Frame } from "./raster.ts";

const CULTURE: Culture = { seed: 7, density: 470, mitoticIndex: 0.1 };
const FRAME: Frame = { width: 1152, height: 864, pixelSize: 0.2 };
const CHANNELS = STAINS.map((stain) => channelOf(stain, BRIGHT, 2047));

const FRAMES = 3;
const MINUTES_PER_FRAME = 4;
const SLICES = 5;
const MICROMETRES_PER_SLICE = 1;
const SHARPEST_SLICE = 2;

/** Writes `cells.ome.zarr`, a synthetic time-lapse of stained cells, and its thumbnail `cells.png`. */
export async function writeCells(files: Files): Promise<void> {
  const image: Pyramid = {
    name: "Cultured cells (synthetic)",
    stack: [
      { name: "t", type: "time", unit: "minute", size: FRAMES, step: MINUTES_PER_FRAME },
      channelAxis(CHANNELS.length),
      { name: "z", type: "space", unit: "micrometer", size: SLICES, step: MICROMETRES_PER_SLICE },
    ],
    planes: record(),
    pixelSize: FRAME.pixelSize,
    levels: 3,
    dtype: "uint16",
    codec: "blosc",
    chunk: { depth: 1, width: 576, height: 432 },
  };
  await writeIntensities(files, "cells.ome.zarr", image, CHANNELS, SHARPEST_SLICE);

  const thumbnail = new Thumbnail();
  const layers = CHANNELS.flatMap((channel, c) => {
    const plane = image.planes[c * SLICES + SHARPEST_SLICE];
    return plane ? [{ ...channel, plane }] : [];
  });
  thumbnail.draw(layers, { x: 0, y: 0 }, WIDTH, HEIGHT);
  files.set("cells.png", thumbnail.png());
}

function record(): Plane[] {
  const random = new Random(CULTURE.seed);
  const heights = Array.from({ length: SLICES }, (_, z) => 0.5 + (z - SHARPEST_SLICE) * MICROMETRES_PER_SLICE);
  return Array.from({ length: FRAMES }, (_, t) => t * MINUTES_PER_FRAME).flatMap((time) => {
    const { stains, relief } = drawSpecimen(populate(CULTURE, FRAME, time), FRAME);
    return STAINS.flatMap((stain) => acquire(stains[stain], relief, heights, random));
  });
}
