/** The names, colours and display limits that NIS-Elements gives to channels. */

import { COLORS } from "../../model/color.ts";
import type { DeclaredChannel } from "../channels.ts";
import type { FrameLayout } from "./frame.ts";
import { type Fields, listAt, numberAt, textAt, type Value, valueAt } from "./variant.ts";

export interface Components {
  /** Whether every channel is in colour, as blue, green and red. */
  color: boolean;
  /** One for each channel; failing that, for each component. */
  channels: DeclaredChannel[];
  /** Whether the channels that the metadata lists add up to the components of a frame. */
  agree: boolean;
}

/** Red is the lowest byte. Black would hide the channel. */
function colorOf(packed = 0): string | undefined {
  const bytes = [0, 8, 16].map((shift) => ((packed >> shift) & 255).toString(16).padStart(2, "0"));
  return packed & 0xffffff ? `#${bytes.join("")}` : undefined;
}

/** Those that are automatic, or have been left at the whole range, are better measured. */
function limitsOf(luts: Fields, component: number, { components, bits, dtype }: FrameLayout): DeclaredChannel {
  if (!dtype.startsWith("uint")) return {};
  const most = 2 ** bits - 1;
  const all = valueAt(luts, "m_sLutParam");
  const own = components === 1 ? all : listAt(all, "sCompLutParam")[component];
  const [low = 0, high = 0] = [numberAt(own, "uiMinSrc"), numberAt(own, "uiMaxSrc")];
  const isInUse = numberAt(luts, "m_bViewLut") && !numberAt(luts, "m_bEnableAutoContrast");
  return { bounds: [0, most], ...(isInUse && low < high && high - low < most ? { low, high } : {}) };
}

export function componentsOf(picture: Fields, luts: Fields, layout: FrameLayout): Components {
  const newer = listAt(picture, "sPicturePlanes", "sPlaneNew");
  const planes = newer.length > 0 ? newer : listAt(picture, "sPicturePlanes", "sPlane");
  const isColor = (plane: Value) => numberAt(plane, "uiCompCount") === 3;
  const each = planes.flatMap((plane): DeclaredChannel[] => {
    const name = textAt(plane, "sDescription");
    if (!isColor(plane)) return [{ name, color: colorOf(numberAt(plane, "uiColor")) }];
    return (["blue", "green", "red"] as const).map((hue) => ({
      name: `${name ?? ""} ${hue}`.trim(),
      color: COLORS[hue],
    }));
  });
  if (each.length !== layout.components) return { color: false, channels: [], agree: planes.length === 0 };
  if (planes.every(isColor)) {
    const names = planes.length > 1 ? planes.map((plane) => ({ name: textAt(plane, "sDescription") })) : [];
    return { color: true, channels: names, agree: true };
  }
  return {
    color: false,
    channels: each.map((channel, i) => ({ ...channel, ...limitsOf(luts, i, layout) })),
    agree: true,
  };
}
