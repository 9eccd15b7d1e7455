/** How a volume is turned, as angles in degrees and as a matrix from its physical space to the screen's. */

import { clamp } from "../../model/numbers.ts";
import { inTurn, type Matrix } from "../../model/space.ts";
import type { VolumeSettings } from "../view.ts";

/** In this order: the near side moves right, then it moves down, then the picture turns clockwise. */
export type Angles = Pick<VolumeSettings, "azimuth" | "elevation" | "roll">;

const DEGREE = Math.PI / 180;

export function rotationOf({ azimuth, elevation, roll }: Angles): Matrix {
  const cosAndSin = (degrees: number) => [Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE)] as const;
  const [[ca, sa], [ce, se], [cr, sr]] = [cosAndSin(azimuth), cosAndSin(elevation), cosAndSin(roll)];
  // biome-ignore format: a matrix to a line
  return inTurn(
    [[ca, 0, -sa], [0, 1, 0], [sa, 0, ca]],
    [[1, 0, 0], [0, ce, -se], [0, se, ce]],
    [[cr, -sr, 0], [sr, cr, 0], [0, 0, 1]],
  );
}

/** Rounded, to keep links short. */
export function anglesOf([across, down, deep]: Matrix): Angles {
  const degrees = (radians: number) => Math.round((100 * radians) / DEGREE) / 100 + 0;
  const elevation = degrees(Math.asin(clamp(deep[1], -1, 1)));
  // From straight above or below, azimuth and roll turn about the same line.
  if (Math.abs(elevation) === 90) return { azimuth: degrees(Math.atan2(-across[2], across[0])), elevation, roll: 0 };
  return { azimuth: degrees(Math.atan2(deep[0], deep[2])), elevation, roll: degrees(Math.atan2(-across[1], down[1])) };
}
