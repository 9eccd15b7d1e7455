import { distance, smoothstep } from "../geometry.ts";
import { type Frame, Raster } from "../raster.ts";
import type { Cell } from "./cell.ts";
import { drawMicrotubules, growMicrotubules } from "./microtubules.ts";
import { drawMitochondria } from "./mitochondria.ts";
import { drawChromosomes, drawFragments, drawSpindle, layOutDivision } from "./mitosis.ts";
import { drawNucleus, labelNucleus } from "./nucleus.ts";
import { Outline } from "./outline.ts";

export type Stain = "dna" | "tubulin" | "mitochondria";

/** Synthetic stained cells as a perfect microscope would see them. A bright structure is about 1. */
export interface Specimen {
  stains: Record<Stain, Raster>;
  /** How high the stained matter lies: 0 at the thin edge of a cell, 1 in a cell rounded up to divide. */
  relief: Raster;
  /** The label of the cell whose nucleus or chromosomes cover each pixel, else 0. */
  nuclei: Raster;
}

/** Cells take their shapes from the room that their neighbours leave, whether or not those are drawn. */
export function drawSpecimen(cells: Cell[], frame: Frame, neighbours = cells): Specimen {
  const specimen = {
    stains: { dna: new Raster(frame), tubulin: new Raster(frame), mitochondria: new Raster(frame) },
    relief: new Raster(frame),
    nuclei: new Raster(frame),
  };
  for (const cell of cells) {
    if (cell.mitosis === undefined) drawSpreadCell(specimen, cell, new Outline(cell, neighbours));
    else drawDividingCell(specimen, cell, cell.mitosis);
  }
  return specimen;
}

function drawSpreadCell({ stains, relief, nuclei }: Specimen, cell: Cell, outline: Outline): void {
  const tracks = growMicrotubules(cell, outline);
  drawNucleus(stains.dna, cell);
  drawMicrotubules(stains.tubulin, cell, outline, tracks);
  drawMitochondria(stains.mitochondria, cell, outline, tracks);
  raise(relief, cell, 0.5);
  labelNucleus(nuclei, cell);
}

function drawDividingCell({ stains, relief, nuclei }: Specimen, cell: Cell, progress: number): void {
  const division = layOutDivision(cell, progress);
  drawChromosomes(stains.dna, division);
  drawSpindle(stains.tubulin, division);
  drawFragments(stains.mitochondria, division);
  raise(relief, cell, 1);
  nuclei.paint(cell.centre, cell.radius, (point, old) => (stains.dna.at(point) > 0.15 ? cell.label : old));
}

function raise(relief: Raster, { centre }: Cell, top: number): void {
  relief.paint(centre, 22, (point, old) => Math.max(old, top * smoothstep(22, 7, distance(centre, point))));
}
