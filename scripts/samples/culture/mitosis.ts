import { curve, distance, mix, move, type Point, smoothstep } from "../geometry.ts";
import { noise } from "../noise.ts";
import { Random } from "../random.ts";
import type { Raster } from "../raster.ts";
import type { Cell } from "./cell.ts";

/** A dividing cell, laid out along its spindle. Lengths are in micrometres from its centre. */
export interface Division {
  cell: Cell;
  /** 0 at metaphase, 1 at the end of anaphase. */
  progress: number;
  pole: number;
  /** Where each set of chromosomes lies along the spindle, and half its width across it. */
  plate: number;
  plateWidth: number;
  at(along: number, across: number): Point;
}

const SIDES = [-1, 1];

export function layOutDivision(cell: Cell, progress: number): Division {
  return {
    cell,
    progress,
    pole: mix(7.2, 10.5, progress),
    plate: mix(0.4, 8, progress),
    plateWidth: mix(6, 4, progress),
    at: (along, across) => move(move(cell.centre, cell.heading, along), cell.heading + Math.PI / 2, across),
  };
}

/** Short thick arms, which trail behind as the two sets are pulled apart. */
export function drawChromosomes(dna: Raster, { cell, progress, plate, plateWidth, at }: Division): void {
  const random = new Random(cell.seed + 6);
  for (const side of SIDES) {
    for (let i = 0; i < 26; i++) {
      const across = plateWidth * ((i + random.next()) / 13 - 1);
      const along = plate - 0.05 * progress * across ** 2 + 0.3 * random.normal();
      const trail = random.between(1, 3) * mix(random.normal() * 0.6, -1, smoothstep(0, 0.4, progress));
      const tip = at(side * (along + trail), across * 1.1 + 0.5 * random.normal());
      const bend = at(side * (along + trail / 2), across + 0.4 * random.normal());
      for (const point of curve(at(side * along, across), bend, tip, 8)) dna.dab(point, 0.7, 0.15);
    }
  }
}

/** Fibres from each pole to the chromosomes and past them, and an aster, in the haze of the rounded cell. */
export function drawSpindle(tubulin: Raster, division: Division): void {
  const { cell, progress, pole, plate, plateWidth, at } = division;
  const random = new Random(cell.seed + 7);
  const depthAt = bodyDepth(division);
  const fibre = (from: Point, control: Point, to: Point, dye: number) => {
    const amount = (dye * distance(from, to)) / 60;
    for (const [i, point] of curve(from, control, to, 60).entries()) {
      if (depthAt(point) > 0) tubulin.deposit(point, amount * smoothstep(-6, 36, i));
    }
  };

  tubulin.paint(cell.centre, 1.5 * cell.radius, (point, old) => {
    const depth = depthAt(point);
    return old + smoothstep(0, 0.5, depth) * (0.13 + 0.07 * smoothstep(0, 5, depth) + 0.03 * noise(point.x, point.y));
  });
  for (const side of SIDES) {
    const origin = at(side * pole, 0);
    for (let i = 0; i < 44; i++) {
      const across = 0.9 * plateWidth * random.between(-1, 1);
      const end = i % 2 === 0 ? plate + 0.6 : -random.between(0, 1 + 2 * progress);
      const dye = i % 2 === 0 ? 0.075 : 0.035;
      fibre(origin, at(side * mix(pole, end, 0.4), 0.85 * across), at(side * end, across), dye);
    }
    for (let i = 0; i < 40; i++) {
      const heading = random.angle();
      const length = random.between(3, 8);
      fibre(origin, move(origin, heading + 0.15 * random.normal(), length / 2), move(origin, heading, length), 0.03);
    }
    tubulin.dab(origin, 1.1, 0.5);
  }
}

/** In division the network breaks into fragments, which keep clear of the spindle. */
export function drawFragments(mitochondria: Raster, division: Division): void {
  const { cell, pole, plateWidth, at } = division;
  const random = new Random(cell.seed + 8);
  const depthAt = bodyDepth(division);
  for (let i = 0; i < 260; i++) {
    const [along, across, heading] = [random.between(-16, 16), random.between(-12, 12), random.angle()];
    const steps = random.between(2, 7);
    const start = at(along, across);
    if (depthAt(start) < 1.2 || Math.hypot(along / (pole + 1), across / (plateWidth + 1.5)) < 1) continue;
    for (let step = 0; step < steps; step++) mitochondria.dab(move(start, heading, 0.2 * step), 0.55, 0.2);
  }
}

/** How far inside the cell a point lies. The body is two spheres that draw apart. */
function bodyDepth({ cell, progress, at }: Division): (point: Point) => number {
  const [first, second] = [at(-6.5 * progress, 0), at(6.5 * progress, 0)];
  const radius = cell.radius * mix(0.95, 0.72, progress);
  return (point) =>
    radius - Math.min(distance(point, first), distance(point, second)) + 0.35 * noise(point.x / 3, point.y / 3);
}
