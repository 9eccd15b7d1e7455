import type { Stain } from "./culture/specimen.ts";
import type { Channel } from "./pyramid.ts";

/** Blue, green and magenta differ in lightness as well as in hue, so they stay apart with colour blindness. */
const LOOKS = {
  dna: { label: "Nuclei", color: "2A8CFF", top: 0.9 },
  tubulin: { label: "Microtubules", color: "50F078", top: 0.77 },
  mitochondria: { label: "Mitochondria", color: "FF28B4", top: 0.62 },
};

export const STAINS: Stain[] = ["dna", "tubulin", "mitochondria"];

/** How to show a stain from a camera that records `bright` counts from a bright structure, and `max` at most. */
export function channelOf(stain: Stain, bright: number, max: number): Channel {
  const { label, color, top } = LOOKS[stain];
  return { label, color, window: { min: 0, max, start: Math.round(bright / 125), end: Math.round(top * bright) } };
}
