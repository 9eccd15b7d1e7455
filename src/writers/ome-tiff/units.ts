import { isUncalibrated, symbolOf } from "../../model/units.ts";
import type { CutAxis } from "../cutout.ts";

const PREFIX = "[yzafpnµmcdhkMGTPEZY]?";
const LENGTHS = new RegExp(`^(${PREFIX}m|Å|in|ft|yd|mi|pc)$`);
const TIMES = new RegExp(`^(${PREFIX}s|min|h|d)$`);

/** An axis's unit as OME-XML writes it, if it can. */
export function omeUnitOf({ name, unit }: CutAxis): string | undefined {
  if (unit === undefined || isUncalibrated(unit)) return name === "t" ? undefined : "pixel";
  const symbol = symbolOf(unit);
  return (name === "t" ? TIMES : LENGTHS).test(symbol) ? symbol : undefined;
}
