/** The colours of channels. */

import { COLORS } from "../../model/color.ts";
import { range } from "../../model/numbers.ts";
import type { DeclaredChannel } from "../channels.ts";
import type { Directory } from "./directory.ts";
import type { Layout } from "./layout.ts";
import { PHOTOMETRIC, TAG } from "./tags.ts";

const RGB: DeclaredChannel[] = [
  { name: "Red", color: COLORS.red },
  { name: "Green", color: COLORS.green },
  { name: "Blue", color: COLORS.blue },
];

/** Colours that are all alike are a writer's default, and would make the channels impossible to tell apart. */
export function withoutUniformColor(channels: DeclaredChannel[]): DeclaredChannel[] {
  const isUniform = channels.length > 1 && channels.every(({ color }) => color === channels[0]?.color);
  return isUniform ? channels.map(({ color, invert, ...rest }) => rest) : channels;
}

/** The channels that the samples of a pixel are. None are named where they are plain red, green, blue and alpha. */
export function sampleChannels(page: Directory, { photometric, samples, bits }: Layout): DeclaredChannel[] {
  const full = bits <= 16 ? { low: 0, high: 2 ** bits - 1 } : {};
  const withExtras = (main: DeclaredChannel[]) =>
    range(Math.min(samples, 256)).map(
      (i) => main[i] ?? { name: `Sample ${i + 1}`, color: COLORS.white, visible: false },
    );
  switch (photometric) {
    case PHOTOMETRIC.rgb:
    case PHOTOMETRIC.ycbcr:
      return samples > 4 ? withExtras(RGB.map((channel) => ({ ...channel, ...(bits === 8 && full) }))) : [];
    case PHOTOMETRIC.cmyk: {
      // Each ink takes away the opposite light.
      const inks = ["Cyan", "Magenta", "Yellow"].map((name, i) => ({ ...RGB[i], ...full, name, invert: true }));
      return withExtras([...inks, { name: "Black", color: COLORS.white, visible: false }]);
    }
    case PHOTOMETRIC.lab:
      return withExtras([{ name: "Lightness", color: COLORS.white, ...full }]);
    default: {
      const grey = { color: COLORS.white, invert: photometric === PHOTOMETRIC.minIsWhite };
      if (samples === 2 && page.scalar(TAG.ExtraSamples))
        return [
          { ...grey, name: "Grey" },
          { name: "Alpha", color: COLORS.white, visible: false },
        ];
      // Without a colour, the fourth would be taken for alpha.
      return samples === 4 ? [{ color: COLORS.green }] : [];
    }
  }
}
