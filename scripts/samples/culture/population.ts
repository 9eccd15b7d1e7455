import { distance, move, type Point } from "../geometry.ts";
import { noise } from "../noise.ts";
import { Random } from "../random.ts";
import type { Frame } from "../raster.ts";
import { type Cell, divide, UNTREATED } from "./cell.ts";

export interface Culture {
  seed: number;
  /** Cells per square millimetre. About 500 covers the glass. */
  density: number;
  /** The share of cells that are dividing. */
  mitoticIndex: number;
}

/** Cells are also placed this far outside the frame, in micrometres, so that its edges cut through some. */
const MARGIN = 12;
const ANAPHASE_MINUTES = 12;

/** The cells in and around a frame, `time` minutes into the experiment. */
export function populate(culture: Culture, frame: Frame, time: number): Cell[] {
  const random = new Random(culture.seed);
  const homes = scatter(frame, culture.density, random);
  const dividing = Math.round(homes.length * culture.mitoticIndex);

  return homes.map((home, i) => {
    const size = random.between(0.88, 1.15);
    const elongation = random.between(1.08, 1.26);
    const cell: Cell = {
      label: i + 1,
      seed: random.seed(),
      time,
      centre: move(home, random.angle(), random.between(0.05, 0.25) * time),
      heading: 2.5 * noise(home.x / 70, home.y / 70) + random.normal() * (0.5 + 0.01 * time),
      radius: 30 * size,
      nucleus: { long: 7.4 * size * elongation, short: (7.4 * size) / elongation },
      phenotype: UNTREATED,
    };
    if (i >= dividing) return cell;
    return divide(cell, Math.min(0.55 * (i % 2) + time / ANAPHASE_MINUTES, 1));
  });
}

/** Each point is the loneliest of a few candidates, which is even but not regular. The first lie well inside. */
function scatter({ width, height, pixelSize }: Frame, density: number, random: Random): Point[] {
  const across = width * pixelSize;
  const down = height * pixelSize;
  const count = (density * (across + 2 * MARGIN) * (down + 2 * MARGIN)) / 1e6;
  const points: Point[] = [];
  const room = (point: Point) => points.reduce((least, other) => Math.min(least, distance(point, other)), across);
  while (points.length < count) {
    const inset = points.length < 3 ? 0.28 * Math.min(across, down) : -MARGIN;
    const candidates = Array.from({ length: 14 }, () => ({
      x: random.between(inset, across - inset),
      y: random.between(inset, down - inset),
    }));
    const rooms = candidates.map(room);
    points.push(...candidates.splice(rooms.indexOf(Math.max(...rooms)), 1));
  }
  return points;
}
