/** A synthetic section of glandular tissue: rings of columnar cells in a fibrous stroma, seen in bright field. */

import { bearing, distance, mix, move, type Point, smoothstep, TURN } from "../geometry.ts";
import { blankPlane, type Plane } from "../imaging/plane.ts";
import { noise } from "../noise.ts";
import { Random } from "../random.ts";
import { type Frame, Raster } from "../raster.ts";

/** How much of the red, green and blue light one unit of a dye absorbs. */
export type Dye = [red: number, green: number, blue: number];

export interface Staining {
  nuclei: Dye;
  epithelium: Dye;
  stroma: Dye;
}

type Tissue = Record<keyof Staining, Raster>;

interface Gland {
  centre: Point;
  radius(angle: number): number;
}

/** The distance between glands, in micrometres. */
const SPACING = 112;

/** The red, green and blue planes. */
export function drawSection(frame: Frame, staining: Staining, seed: number): Plane[] {
  const random = new Random(seed);
  const tissue = { nuclei: new Raster(frame), epithelium: new Raster(frame), stroma: new Raster(frame) };
  drawStroma(tissue, random);
  for (const gland of placeGlands(frame, random)) drawGland(tissue, gland, random);

  return [0, 1, 2].map((colour) => {
    const plane = blankPlane(frame.width, frame.height);
    const [a = 0, b = 0, c = 0] = [staining.nuclei[colour], staining.epithelium[colour], staining.stroma[colour]];
    const [nuclei, epithelium, stroma] = [tissue.nuclei.values, tissue.epithelium.values, tissue.stroma.values];
    for (let i = 0; i < nuclei.length; i++) {
      plane.counts[i] = 246 * Math.exp(-a * (nuclei[i] ?? 0) - b * (epithelium[i] ?? 0) - c * (stroma[i] ?? 0));
    }
    return plane;
  });
}

function drawStroma({ stroma, nuclei }: Tissue, random: Random): void {
  const { width, height, pixelSize } = stroma.frame;
  const [across, down] = [width * pixelSize, height * pixelSize];
  stroma.paint({ x: 0, y: 0 }, across + down, ({ x, y }) => {
    const warp = noise(x / 40, y / 40);
    const fibres = noise(x / 9 + 3 * warp, y / 1.6 + 14 * warp);
    return smoothstep(-1, 0.5, fibres) * (0.8 + 0.25 * noise(x / 1.3, y / 1.3));
  });
  for (let i = 0; i < (across * down) / 170; i++) {
    const centre = { x: random.between(0, across), y: random.between(0, down) };
    const elongation = random.between(1, 1.7);
    drawOval(nuclei, centre, random.normal(), 2.4 * elongation, 2.4 / elongation, random.between(0.7, 1.3));
  }
}

function placeGlands({ width, height, pixelSize }: Frame, random: Random): Gland[] {
  const glands: Gland[] = [];
  for (let row = 0; (row - 0.5) * SPACING * 0.87 < height * pixelSize; row++) {
    for (let x = (row % 2) * 0.5 * SPACING; x < width * pixelSize + SPACING / 2; x += SPACING) {
      const [size, tilt, lobe] = [random.between(35, 46), random.angle(), random.angle()];
      glands.push({
        centre: move({ x, y: row * SPACING * 0.87 }, random.angle(), random.between(0, 9)),
        radius: (angle) => size * (1 + 0.11 * Math.cos(2 * angle + tilt) + 0.04 * Math.cos(3 * angle + lobe)),
      });
    }
  }
  return glands;
}

function drawGland({ nuclei, epithelium, stroma }: Tissue, { centre, radius }: Gland, random: Random): void {
  const cells = Math.round(radius(0) * 0.85);
  const at = (angle: number, share: number) => move(centre, angle, share * radius(angle));
  const expression = random.between(0.7, 1.15);
  const reach = 55;

  const inside = (point: Point) => distance(centre, point) / radius(bearing(centre, point));
  const clear = (point: Point, old: number) => old && old * smoothstep(0.98, 1.04, inside(point));
  stroma.paint(centre, reach, clear);
  nuclei.paint(centre, reach, clear);
  epithelium.paint(centre, reach, (point, old) => {
    const share = inside(point);
    if (share > 1.02) return old;
    const wall = smoothstep(0.8, 1, Math.cos(cells * bearing(centre, point)));
    const lumen = smoothstep(0.2, 0.25, share + 0.05 * noise(point.x / 5, point.y / 5));
    const grain = 0.8 + 0.18 * noise(point.x / 1.2, point.y / 1.2) + 0.25 * wall;
    return expression * grain * lumen * smoothstep(1.02, 0.97, share);
  });

  for (let i = 0; i < cells; i++) {
    const angle = ((i + 0.5) / cells) * TURN;
    drawOval(
      nuclei,
      at(angle, random.between(0.8, 0.87)),
      angle,
      random.between(3.8, 5.4),
      2.4,
      random.between(0.7, 1.1),
    );
    // A goblet cell holds a drop of mucus, which takes up little dye.
    if (i % 2 === 0 && random.next() < 0.6) {
      drawOval(epithelium, at(angle, random.between(0.42, 0.58)), angle, random.between(6, 9), 4.2, 0.16);
    }
  }
}

/** Replaces an ellipse by mottled dye. */
function drawOval(raster: Raster, centre: Point, heading: number, long: number, short: number, dye: number): void {
  const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
  raster.paint(centre, 1.1 * long, ({ x, y }, old) => {
    const [dx, dy] = [x - centre.x, y - centre.y];
    const radius = Math.sqrt(((dx * cos + dy * sin) / long) ** 2 + ((dy * cos - dx * sin) / short) ** 2);
    if (radius > 1.1) return old;
    return mix(old, dye * (0.8 + 0.25 * radius + 0.3 * noise(x / 0.8, y / 0.8)), smoothstep(1.1, 0.85, radius));
  });
}
