/** The loops of an experiment. Frames are numbered through them, the last loop running fastest. */

import { product } from "../../model/numbers.ts";
import type { FileAxis } from "../file/image.ts";
import { fieldsAt, listAt, numberAt, textAt, unwrapped, type Value, valueAt } from "./variant.ts";

export const POSITION_AXIS = "p";

/** In micrometres on the stage. */
export interface Position {
  name?: string;
  x: number;
  y: number;
  z?: number;
}

export interface Loop extends FileAxis {
  size: number;
  positions?: Position[];
}

const [TIME, POSITIONS, STACK, SPECTRUM, PHASES, MANUAL_TIME] = [1, 2, 4, 6, 8, 9];

/** Items that were switched off stay in their list, but take no frames. */
function valid<T>(items: T[], flags: Value[]): T[] {
  return flags.length === 0 ? items : items.filter((_, i) => flags[i]);
}

function timeLoop(phases: (Value | undefined)[]): Loop {
  const periods = new Set(phases.map((phase) => numberAt(phase, "dAvgPeriodDiff") || numberAt(phase, "dPeriod") || 0));
  const [milliseconds = 0] = periods.size === 1 ? periods : [];
  const size = phases.reduce<number>((sum, phase) => sum + (numberAt(phase, "uiCount") ?? 0), 0);
  return { name: "t", size, unit: "second", step: Math.max(0, milliseconds) / 1000 };
}

function positionLoop(settings: Value | undefined, flags: Value[]): Loop {
  const reference = (key: string) => (numberAt(settings, "bRelativeXY") && numberAt(settings, key)) || 0;
  // Early files have a list for each coordinate instead of a list of points.
  const fromColumns = (key: string) =>
    new Map(["dPosX", "dPosY", "dPosZ", "pPosName"].map((column) => [column, valueAt(settings, column, key) ?? ""]));
  const points = valueAt(settings, "Points")
    ? listAt(settings, "Points")
    : [...fieldsAt(settings, "dPosX").keys()].map(fromColumns);
  const positions = valid(points, flags).map((point) => ({
    name: textAt(point, "dPosName") ?? textAt(point, "pPosName"),
    x: reference("dReferenceX") + (numberAt(point, "dPosX") ?? 0),
    y: reference("dReferenceY") + (numberAt(point, "dPosY") ?? 0),
    z: numberAt(settings, "bUseZ") ? numberAt(point, "dPosZ") : undefined,
  }));
  return { name: POSITION_AXIS, size: positions.length, positions };
}

function ownLoop(level: Value, settings: Value | undefined): Loop | undefined {
  const size = numberAt(settings, "uiCount") ?? 0;
  switch (numberAt(level, "eType")) {
    case TIME:
    case MANUAL_TIME:
      return timeLoop([settings]);
    case PHASES:
      return timeLoop(valid(listAt(settings, "pPeriod"), listAt(settings, "pPeriodValid")));
    case POSITIONS:
      return positionLoop(settings, listAt(level, "pItemValid"));
    case STACK: {
      const depth = (numberAt(settings, "dZHigh") ?? 0) - (numberAt(settings, "dZLow") ?? 0);
      return {
        name: "z",
        size,
        unit: "micrometer",
        step: Math.abs(numberAt(settings, "dZStep") || depth / (size - 1)),
      };
    }
    case SPECTRUM:
      // Channels lie within each frame.
      return undefined;
    default:
      return { name: "loop", size };
  }
}

export function frameCount(loops: Loop[]): number {
  return product(loops.map(({ size }) => size));
}

/** Where positions or phases each have loops of their own, frames are numbered by the longest. */
function longest(levels: Value[]): Loop[] {
  return levels
    .map(loopsOf)
    .reduce((best, loops) => (best.length === 0 || frameCount(loops) > frameCount(best) ? loops : best), []);
}

export function loopsOf(level: Value): Loop[] {
  const listed = valueAt(level, "uLoopPars");
  const settings = valueAt(listed, "i0") ?? listed;
  const own = ownLoop(level, settings);
  if (own?.size === 0) return [];
  const inner = longest(listAt(level, "ppNextLevelEx"));
  const ofPhases = longest(
    listAt(settings, "pSubLoops").flatMap((phase) =>
      listAt(phase, "ppNextLevelEx").flatMap((each) => unwrapped(each) ?? []),
    ),
  );
  return [...(own ? [own] : []), ...ofPhases.filter(({ name }) => inner.every((loop) => loop.name !== name)), ...inner];
}
