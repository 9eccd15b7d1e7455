import { distance, type Point } from "../geometry.ts";
import { noise } from "../noise.ts";
import { Random } from "../random.ts";
import type { Raster } from "../raster.ts";
import type { Cell } from "./cell.ts";
import { STEP } from "./microtubules.ts";
import { nuclearRadius } from "./nucleus.ts";
import type { Outline } from "./outline.ts";

const TUBE_RADIUS = 0.48;

/** Beaded tubes that slide along the microtubules, and crowd into a network around the nucleus. */
export function drawMitochondria(mitochondria: Raster, cell: Cell, outline: Outline, tracks: Point[][]): void {
  const random = new Random(cell.seed + 5);
  const radiusAt = nuclearRadius(cell);
  const radius = Math.max(TUBE_RADIUS, mitochondria.frame.pixelSize);

  for (const track of tracks.slice(0, tracks.length * 0.7)) {
    const start = Math.abs(20 * random.next() ** 2 + 0.12 * random.normal() * cell.time);
    const length = 0.5 + 10 * cell.phenotype.fusion * random.next() ** 1.6;
    const brightness = 0.2 * random.between(0.55, 1.15) * (TUBE_RADIUS / radius) ** 2;
    const lane = random.between(0, 256);

    for (const [i, onTrack] of track.slice(start / STEP, (start + length) / STEP).entries()) {
      const along = (i * STEP) / 1.7;
      const point = { x: onTrack.x + 0.9 * noise(along, lane), y: onTrack.y + 0.9 * noise(along, lane + 9) };
      if (radiusAt(point) < 1.08 || outline.depth(point) < 0.22 * distance(cell.centre, point)) continue;
      const bead = noise(along * 2.2, lane + 17);
      mitochondria.dab(point, radius * (1 + 0.22 * bead), brightness * (1 + 0.2 * bead));
    }
  }
}
