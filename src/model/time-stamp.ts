import type { FreeAxis } from "./image.ts";
import { areComparable, conversion, formatPosition, isUncalibrated } from "./units.ts";

/** A position on an axis, as a movie is stamped. Time that runs past a minute reads as on a clock, in one width throughout. */
export function timeStamp({ name, size, scale, translation, unit }: FreeAxis, at: number): string {
  if (!unit || isUncalibrated(unit)) return `${name} ${at + 1} / ${size}`;
  const secondsAt = (position: number) => (scale * position + translation) * conversion(unit, "s");
  const [first, last, step] = [secondsAt(0), secondsAt(size - 1), scale * conversion(unit, "s")];
  const isTime = areComparable(unit, "s");
  if (!isTime || first < 0 || step < 0.01 || last < 60)
    return `${isTime ? "" : `${name} `}${formatPosition(scale * at + translation, scale, unit)}`;
  const places = step >= 1 ? 0 : step >= 0.1 ? 1 : 2;
  const seconds = Number(secondsAt(at).toFixed(places));
  const two = (count: number) => String(Math.floor(count)).padStart(2, "0");
  const rest = (seconds % 60).toFixed(places).padStart(places > 0 ? places + 3 : 2, "0");
  return last >= 3600 ? `${two(seconds / 3600)}:${two((seconds / 60) % 60)}:${rest}` : `${two(seconds / 60)}:${rest}`;
}
