import { distance, move, type Point, smoothstep } from "../geometry.ts";
import { noise } from "../noise.ts";
import { Random } from "../random.ts";
import type { Raster } from "../raster.ts";
import type { Cell } from "./cell.ts";

/** Gives 0 at the centre of the nucleus and 1 on its envelope, which is a slightly dented ellipse. */
export function nuclearRadius({ centre, heading, nucleus, label }: Cell): (point: Point) => number {
  const cos = Math.cos(heading);
  const sin = Math.sin(heading);
  return ({ x, y }) => {
    const along = ((x - centre.x) * cos + (y - centre.y) * sin) / nucleus.long;
    const across = ((y - centre.y) * cos - (x - centre.x) * sin) / nucleus.short;
    const radius = Math.sqrt(along ** 2 + across ** 2);
    return radius > 1.5 ? radius : radius * (1 + 0.11 * noise(along + 7.3 * label, across));
  };
}

/** A DNA stain: mottled chromatin, denser at the envelope and around the nucleoli, which are dark. */
export function drawNucleus(dna: Raster, cell: Cell): void {
  const { centre, nucleus, label } = cell;
  const random = new Random(cell.seed + 2);
  const brightness = random.between(0.5, 0.72);
  const inside = (reach: number) => move(centre, random.angle(), reach * nucleus.short * Math.sqrt(random.next()));
  const nucleoli = Array.from({ length: random.between(2, 5) }, () => ({
    centre: inside(0.72),
    radius: random.between(0.8, 1.6),
  }));
  const radiusAt = nuclearRadius(cell);

  dna.paint(centre, 1.2 * nucleus.long, (point, old) => {
    const radius = radiusAt(point);
    if (radius > 1.03) return old;
    const u = point.x - centre.x + 31 * label;
    const v = point.y - centre.y + cell.time / 30;
    const grain = noise(u / 0.42, v / 0.42);
    const clumps = noise((u + v) / 1.3, (u - v) / 1.3);
    let density = 1 + 0.14 * noise(u / 2.6, v / 2.6) + 0.2 * clumps + 0.2 * grain;
    density += 0.22 * smoothstep(0.84, 0.96, radius);
    for (const nucleolus of nucleoli) {
      const near = distance(point, nucleolus.centre) / nucleolus.radius + 0.2 * clumps;
      density *= 1 + 0.22 * smoothstep(1.7, 1.1, near) - 0.68 * smoothstep(1.2, 0.5, near);
    }
    return old + brightness * density * smoothstep(1.03, 0.96, radius);
  });
  for (let i = 0; i < 22; i++) dna.dab(inside(0.92), random.between(0.4, 0.85), brightness * random.between(0.2, 0.7));
}

export function labelNucleus(mask: Raster, cell: Cell): void {
  const radiusAt = nuclearRadius(cell);
  mask.paint(cell.centre, 1.2 * cell.nucleus.long, (point, old) => (radiusAt(point) <= 1 ? cell.label : old));
}
