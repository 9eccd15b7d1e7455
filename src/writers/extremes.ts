import type { Window } from "../model/image.ts";
import { nth } from "../model/numbers.ts";
import type { BlockTile } from "./blocks.ts";
import { filledSize } from "./pyramid.ts";
import { type ExportPlan, unravel } from "./writer.ts";

/** The least and greatest finite value of each channel, which stand in for display limits that the source lacks. */
export class Extremes {
  readonly #plan: ExportPlan;
  readonly #found: Window[];

  constructor(plan: ExportPlan) {
    this.#plan = plan;
    this.#found = plan.cutout.channels.map(() => [Infinity, -Infinity]);
  }

  get windows(): Window[] {
    return this.#found.map(([low, high]) => (low <= high ? [low, high] : [0, 1]));
  }

  note({ place, values }: BlockTile): void {
    const { outer, cutout, tiers, samples } = this.#plan;
    const axis = outer.findIndex(({ position }) => position === cutout.channelAxes[0]?.position);
    const channel =
      unravel(
        place.plane,
        outer.map(({ size }) => size),
      )[axis] ?? 0;
    const [tier, perPixel] = [nth(tiers, 0), samples?.size ?? 1];
    const [width, height] = filledSize(tier, place);
    let [low, high] = nth(this.#found, channel);
    for (let y = 0; y < height; y++) {
      const start = y * tier.tile[0] * perPixel;
      for (let at = start; at < start + width * perPixel; at++) {
        const value = Number(values[at]);
        if (value < low && value > -Infinity) low = value;
        if (value > high && value < Infinity) high = value;
      }
    }
    this.#found[channel] = [low, high];
  }
}
