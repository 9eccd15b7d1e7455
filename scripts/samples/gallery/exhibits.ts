/** The members of the sample collection, which differ in size, pixel size, data type and channels. */

import { channelOf, STAINS } from "../channels.ts";
import { divide, UNTREATED } from "../culture/cell.ts";
import { drawNucleus, labelNucleus } from "../culture/nucleus.ts";
import { populate } from "../culture/population.ts";
import { drawSpecimen, type Specimen, type Stain } from "../culture/specimen.ts";
import { blur } from "../imaging/blur.ts";
import { acquire, BRIGHT } from "../imaging/microscope.ts";
import { blankPlane, type Plane } from "../imaging/plane.ts";
import type { Layer } from "../imaging/thumbnail.ts";
import { Random } from "../random.ts";
import { type Frame, Raster } from "../raster.ts";
import { drawSection, type Staining } from "./section.ts";

export interface Picture {
  layers: Layer[];
  nuclei?: Plane;
}

export interface Exhibit {
  path: string;
  name: string;
  groups: string[];
  properties: { Specimen: string; Contrast: string; Objective: string };
  frame: Frame;
  draw(frame: Frame): Picture;
}

const BYTE_WINDOW = { min: 0, max: 255, start: 0, end: 255 };

export const EXHIBITS: Exhibit[] = [
  {
    path: "section-he",
    name: "Glands, H&E",
    groups: ["Tissue"],
    properties: { Specimen: "Tissue section", Contrast: "Bright field", Objective: "20×" },
    frame: { width: 880, height: 660, pixelSize: 0.45 },
    draw: (frame) =>
      section(frame, 1, { nuclei: [1.05, 1.25, 0.42], epithelium: [0.24, 0.62, 0.27], stroma: [0.07, 0.6, 0.3] }),
  },
  {
    path: "metaphase",
    name: "Metaphase",
    groups: ["Fluorescence", "Mitosis"],
    properties: { Specimen: "Cultured cells", Contrast: "Fluorescence", Objective: "100×" },
    frame: { width: 400, height: 400, pixelSize: 0.075 },
    draw: (frame) => fluorescence(oneCell(frame, 4, 0), { dna: "2A8CFF", tubulin: "50F078", mitochondria: "FF28B4" }),
  },
  {
    path: "relief",
    name: "Unstained cells",
    groups: ["Greyscale"],
    properties: { Specimen: "Cultured cells", Contrast: "Interference contrast", Objective: "40×" },
    frame: { width: 512, height: 384, pixelSize: 0.3 },
    draw: (frame) => relief(drawSpecimen(populate({ seed: 21, density: 400, mitoticIndex: 0.1 }, frame, 0), frame)),
  },
  {
    path: "microtubules",
    name: "Microtubules",
    groups: ["Fluorescence"],
    properties: { Specimen: "Cultured cells", Contrast: "Fluorescence", Objective: "60×" },
    frame: { width: 680, height: 600, pixelSize: 0.15 },
    draw: (frame) => fluorescence(oneCell(frame, 5), { tubulin: "FFB030" }),
  },
  {
    path: "nuclei",
    name: "Segmented nuclei",
    groups: ["Fluorescence"],
    properties: { Specimen: "Cultured cells", Contrast: "Fluorescence", Objective: "20×" },
    frame: { width: 720, height: 540, pixelSize: 0.4 },
    draw: segmentedNuclei,
  },
  {
    path: "mitochondria",
    name: "Mitochondria",
    groups: ["Fluorescence"],
    properties: { Specimen: "Cultured cells", Contrast: "Fluorescence", Objective: "60×" },
    frame: { width: 480, height: 560, pixelSize: 0.11 },
    draw: (frame) => fluorescence(oneCell(frame, 9), { dna: "20C8FF", mitochondria: "FF5A3C" }),
  },
  {
    path: "section-dab",
    name: "Glands, immunostain",
    groups: ["Tissue"],
    properties: { Specimen: "Tissue section", Contrast: "Bright field", Objective: "20×" },
    frame: { width: 448, height: 448, pixelSize: 0.55 },
    draw: (frame) =>
      section(frame, 2, { nuclei: [0.85, 0.72, 0.3], epithelium: [0.42, 0.82, 1.3], stroma: [0.16, 0.15, 0.1] }),
  },
  {
    path: "anaphase",
    name: "Anaphase",
    groups: ["Fluorescence", "Mitosis"],
    properties: { Specimen: "Cultured cells", Contrast: "Fluorescence", Objective: "100×" },
    frame: { width: 512, height: 384, pixelSize: 0.08 },
    draw: (frame) => fluorescence(oneCell(frame, 8, 0.8), { dna: "FF40C8", tubulin: "30E0E0" }),
  },
];

function section(frame: Frame, seed: number, staining: Staining): Picture {
  const looks = [
    { label: "Red", color: "FF0000" },
    { label: "Green", color: "00FF00" },
    { label: "Blue", color: "0000FF" },
  ];
  const planes = drawSection(frame, staining, seed);
  return {
    layers: looks.flatMap((look, c) => (planes[c] ? [{ ...look, window: BYTE_WINDOW, plane: planes[c] }] : [])),
  };
}

/** A cell in the middle of the frame, dividing if `mitosis` is given. */
function oneCell(frame: Frame, seed: number, mitosis?: number): Specimen {
  const centre = { x: (frame.width * frame.pixelSize) / 2, y: (frame.height * frame.pixelSize) / 2 };
  const nucleus = { long: 8.6, short: 6.5 };
  const cell = { label: seed, seed, time: 0, centre, heading: -0.4, radius: 27, nucleus, phenotype: UNTREATED };
  return drawSpecimen([mitosis === undefined ? cell : divide(cell, mitosis)], frame);
}

/** Images the stains that are given a colour. */
function fluorescence({ stains, relief }: Specimen, colors: Partial<Record<Stain, string>>): Picture {
  return {
    layers: STAINS.flatMap((stain) => (colors[stain] ? expose(stains[stain], relief, stain, colors[stain]) : [])),
  };
}

function expose(dye: Raster, relief: Raster, stain: Stain, color: string): Layer[] {
  const planes = acquire(dye, relief, [0.6], new Random(1));
  return planes.map((plane) => ({ ...channelOf(stain, BRIGHT, 2047), color, plane }));
}

function segmentedNuclei(frame: Frame): Picture {
  const [dna, mask] = [new Raster(frame), new Raster(frame)];
  for (const cell of populate({ seed: 13, density: 1300, mitoticIndex: 0 }, frame, 0)) {
    drawNucleus(dna, cell);
    labelNucleus(mask, cell);
  }
  return {
    layers: expose(dna, new Raster(frame), "dna", "5AA0FF"),
    nuclei: { ...frame, counts: new Uint16Array(mask.values) },
  };
}

/** Differential interference contrast shows the slope of the cells' thickness, as if lit from one corner. */
function relief({ stains: { dna, tubulin, mitochondria } }: Specimen): Picture {
  const { frame } = dna;
  const matter = tubulin.values.map(
    (value, i) => Math.sqrt(value) * 0.7 + 0.6 * (dna.values[i] ?? 0) + 0.4 * (mitochondria.values[i] ?? 0),
  );
  const thickness = blur(matter, frame, 1.2);
  const plane = blankPlane(frame.width, frame.height);
  const random = new Random(5);
  for (const [i, here] of thickness.entries()) {
    const slope = (i + 1) % frame.width === 0 ? 0 : (thickness[i + frame.width + 1] ?? here) - here;
    plane.counts[i] = 128 + 120 * Math.tanh(5 * slope) + random.normal();
  }
  return { layers: [{ label: "Transmitted light", color: "FFFFFF", window: BYTE_WINDOW, plane }] };
}
