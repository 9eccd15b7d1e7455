import type { Point } from "./geometry.ts";

export interface Frame {
  /** In pixels. */
  width: number;
  height: number;
  /** In micrometres. */
  pixelSize: number;
}

/** A plane of numbers that is drawn on in micrometres, so that one drawing serves any magnification. */
export class Raster {
  readonly frame: Frame;
  readonly values: Float32Array;

  constructor(frame: Frame) {
    this.frame = frame;
    this.values = new Float32Array(frame.width * frame.height);
  }

  /** The value of the nearest pixel. The point must lie inside the frame. */
  at({ x, y }: Point): number {
    const { width, pixelSize } = this.frame;
    return this.values[Math.round(y / pixelSize) * width + Math.round(x / pixelSize)] ?? 0;
  }

  /** Shares an amount of dye among the four pixels around a point. Pixels hold dye per square micrometre. */
  deposit(point: Point, amount: number): void {
    const { width, height, pixelSize } = this.frame;
    const x = point.x / pixelSize;
    const y = point.y / pixelSize;
    if (x < 0 || y < 0 || x >= width - 1 || y >= height - 1) return;
    const right = x - Math.floor(x);
    const down = y - Math.floor(y);
    const offset = Math.floor(y) * width + Math.floor(x);
    const density = amount / pixelSize ** 2;
    this.#add(offset, density * (1 - right) * (1 - down));
    this.#add(offset + 1, density * right * (1 - down));
    this.#add(offset + width, density * (1 - right) * down);
    this.#add(offset + width + 1, density * right * down);
  }

  /** Replaces each pixel within `radius` of the centre by what the brush makes of it. */
  paint(centre: Point, radius: number, brush: (point: Point, old: number) => number): void {
    const { width, height, pixelSize } = this.frame;
    const lastRow = Math.min((centre.y + radius) / pixelSize, height - 1);
    for (let row = Math.max(Math.ceil((centre.y - radius) / pixelSize), 0); row <= lastRow; row++) {
      const y = row * pixelSize;
      const half = Math.sqrt(radius ** 2 - (y - centre.y) ** 2);
      const lastColumn = Math.min((centre.x + half) / pixelSize, width - 1);
      for (let column = Math.max(Math.ceil((centre.x - half) / pixelSize), 0); column <= lastColumn; column++) {
        const offset = row * width + column;
        this.values[offset] = brush({ x: column * pixelSize, y }, this.values[offset] ?? 0);
      }
    }
  }

  /** Adds a soft round spot. */
  dab(centre: Point, radius: number, brightness: number): void {
    this.paint(centre, radius, ({ x, y }, old) => {
      return old + brightness * (1 - ((x - centre.x) ** 2 + (y - centre.y) ** 2) / radius ** 2) ** 2;
    });
  }

  #add(offset: number, amount: number): void {
    this.values[offset] = (this.values[offset] ?? 0) + amount;
  }
}
