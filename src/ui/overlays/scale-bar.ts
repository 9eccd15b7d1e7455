import { conversion, formatNumber, isUncalibrated, readableUnit } from "../../model/units.ts";

/** The longest bar of 1, 2 or 5 times a power of ten that fits. `pixelSize` is in `unit`, `magnification` in CSS pixels. */
export function scaleBar(magnification: number, pixelSize: number, unit: string | undefined, longestPx: number) {
  const calibrated = unit !== undefined && !isUncalibrated(unit);
  const most = (longestPx / magnification) * (calibrated ? pixelSize : 1);
  const shown = calibrated ? readableUnit(most, unit) : "px";
  const limit = most * conversion(unit, shown) * (1 + 1e-9);
  const power = 10 ** Math.floor(Math.log10(limit));
  const length = ([5, 2].find((factor) => factor * power <= limit) ?? 1) * power;
  return { widthPx: (longestPx * length) / limit, label: `${formatNumber(length)} ${shown}` };
}
