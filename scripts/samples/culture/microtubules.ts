import { bearing, distance, move, type Point, smoothstep, turnBetween } from "../geometry.ts";
import { noise } from "../noise.ts";
import { Random } from "../random.ts";
import type { Raster } from "../raster.ts";
import type { Cell } from "./cell.ts";
import { nuclearRadius } from "./nucleus.ts";
import type { Outline } from "./outline.ts";

/** The distance between the points of a track, in micrometres. */
export const STEP = 0.2;

/** The tracks of a cell's microtubules: out from around the centrosome, past the nucleus, and along the edge. */
export function growMicrotubules(cell: Cell, outline: Outline): Point[][] {
  const random = new Random(cell.seed + 3);
  const side = cell.heading + (Math.sign(random.normal()) * Math.PI) / 2 + 0.5 * random.normal();
  const centrosome = move(cell.centre, side, cell.nucleus.short + 2);

  return Array.from({ length: 8.5 * cell.radius }, () => {
    const own = random.fork();
    const goal = goalDirection(outline, own);
    if (own.next() < 0.25) {
      const start = move(centrosome, own.angle(), own.between(0.3, 3));
      return grow(cell, outline, start, bearing(start, move(cell.centre, goal, 20)), goal, own);
    }
    const around = goal + 0.7 * own.normal();
    const start = move(cell.centre, around, cell.nucleus.short + own.next() ** 2 * 0.5 * outline.radius(around));
    return grow(cell, outline, start, goal + 0.5 * own.normal(), goal, own);
  });
}

/** Favours the directions in which the cell reaches furthest. */
function goalDirection(outline: Outline, random: Random): number {
  const [a, b] = [random.angle(), random.angle()];
  return outline.radius(a) > outline.radius(b) ? a : b;
}

function grow(cell: Cell, outline: Outline, start: Point, direction: number, goal: number, random: Random): Point[] {
  const target = move(cell.centre, goal, 1.3 * outline.radius(goal));
  const length = (outline.radius(goal) - 0.5 * distance(cell.centre, start)) * random.between(0.55, 1.2);
  const lane = random.between(0, 256);
  const waviness = random.between(0.1, 0.34);
  const margin = random.between(-1, 4);
  const track: Point[] = [];
  let point = start;
  let heading = direction;
  for (let travelled = 0; travelled < length && outline.depth(point) > 0.1; travelled += STEP) {
    track.push(point);
    // Neighbours share the second term, which gathers them into bundles.
    let bend = waviness * noise(travelled / 2.6, lane + cell.time / 25) + 0.1 * noise(point.x / 5, point.y / 5);
    bend += 0.06 * turnBetween(heading, bearing(point, target));
    if (outline.depth(move(point, heading, margin + 1)) < 0.4) {
      bend += 0.45 * Math.sign(turnBetween(heading, bearing(point, cell.centre)));
    }
    heading += bend * STEP;
    point = move(point, heading, STEP);
  }
  return track;
}

/** A tubulin stain: the filaments, over a haze of free tubulin that thins towards the edge. */
export function drawMicrotubules(tubulin: Raster, cell: Cell, outline: Outline, tracks: Point[][]): void {
  const random = new Random(cell.seed + 4);
  const expression = random.between(0.7, 1.15);
  const radiusAt = nuclearRadius(cell);
  const shade = (point: Point) => 1 - 0.86 * smoothstep(1.12, 0.85, radiusAt(point));

  tubulin.paint(cell.centre, outline.extent, (point, old) => {
    const depth = outline.depth(point);
    if (depth <= 0) return old;
    const thickness = depth / (depth + distance(cell.centre, point));
    const haze = (0.055 + 0.13 * thickness) * (1 + 0.3 * noise(point.x / 1.1, point.y / 1.1));
    return old + expression * haze * smoothstep(0, 0.6, depth) * shade(point);
  });

  for (const track of tracks.slice(0, tracks.length * cell.phenotype.microtubules)) {
    const dye = 0.062 * STEP * expression * random.between(0.4, 1.4);
    for (const [i, point] of track.entries()) {
      tubulin.deposit(point, dye * shade(point) * smoothstep(-3, 14, i) * (1 + 0.3 * noise(point.x * 2, point.y * 2)));
    }
  }
}
