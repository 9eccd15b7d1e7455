import { encode } from "fast-png";
import type { Point } from "../geometry.ts";
import type { Channel } from "../pyramid.ts";
import type { Plane } from "./plane.ts";

export type Layer = Channel & { plane: Plane };

export const WIDTH = 480;
export const HEIGHT = 360;

/** The picture of a sample on the opening page. It starts black. */
export class Thumbnail {
  readonly #data = new Uint8ClampedArray(WIDTH * HEIGHT * 3);

  /** Adds the channels together, as a viewer does. The middle of the image fills the box. */
  draw(layers: Layer[], corner: Point, width: number, height: number): void {
    for (const { plane, color, window } of layers) {
      const rgb = Buffer.from(color, "hex");
      const scale = Math.min(plane.width / width, plane.height / height);
      const left = (plane.width - scale * width) / 2;
      const top = (plane.height - scale * height) / 2;
      for (let y = 0; y < height; y++) {
        for (let x = 0; x < width; x++) {
          const counts = meanOver(plane, left + x * scale, top + y * scale, scale);
          const level = Math.min(Math.max((counts - window.start) / (window.end - window.start), 0), 1);
          this.#add(corner.x + x, corner.y + y, rgb, level);
        }
      }
    }
  }

  /** Writes a row or column heading of a plate, centred on a point. */
  heading(text: string, centre: Point): void {
    const dot = 2;
    const left = Math.round(centre.x - (dot * (4 * text.length - 1)) / 2);
    for (const [place, character] of [...text].entries()) {
      for (let y = 0; y < 5 * dot; y++) {
        const bits = Number(GLYPHS[character]?.[Math.floor(y / dot)]);
        for (let x = 0; x < 3 * dot; x++) {
          this.#add(left + 4 * dot * place + x, centre.y - 5 + y, GREY, (bits >> (2 - Math.floor(x / dot))) & 1);
        }
      }
    }
  }

  png(): Uint8Array {
    return encode({ width: WIDTH, height: HEIGHT, data: this.#data, channels: 3 });
  }

  #add(x: number, y: number, rgb: Uint8Array, level: number): void {
    const offset = 3 * (y * WIDTH + x);
    for (let i = 0; i < 3; i++) this.#data[offset + i] = (this.#data[offset + i] ?? 0) + level * (rgb[i] ?? 0);
  }
}

const GREY = Uint8Array.of(140, 148, 160);

/** Three dots by five: each digit is a row of dots, in binary. */
const GLYPHS: Record<string, string> = Object.fromEntries(
  "075557 126227 271747 371717 455711 574717 674757 771111 875757 975717 A25755 B65656 C34443 D65556 E74647 F74644 G34553 H55755"
    .split(" ")
    .map((entry) => [entry.charAt(0), entry.slice(1)]),
);

/** The mean of the plane's pixels under a square, from a sample of them if it is large. */
function meanOver({ width, counts }: Plane, left: number, top: number, size: number): number {
  const step = Math.ceil(size / 5);
  let sum = 0;
  let count = 0;
  for (let y = Math.floor(top); y < top + size - 0.5; y += step) {
    for (let x = Math.floor(left); x < left + size - 0.5; x += step) {
      sum += counts[y * width + x] ?? 0;
      count++;
    }
  }
  return sum / count;
}
