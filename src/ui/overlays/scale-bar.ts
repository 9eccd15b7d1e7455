import { isToScale, planeAxes } from "../../model/facing.ts";
import { stretchOf } from "../../model/geometry.ts";
import { pixelsToPhysical } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { conversion, formatNumber, isUncalibrated, readableUnit } from "../../model/units.ts";
import { zoomOf } from "../../view/navigation/camera.ts";
import { centralImage } from "../../view/navigation/navigation.ts";
import { trailOf } from "../../view/navigation/trail.ts";
import { cameraOf, type State } from "../../view/state.ts";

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

/** A second bar, down the screen, is given only where the first does not hold for that direction, as in a kymograph. */
export function barAlong(state: State, side: 0 | 1, roomPx = state.canvas[side] / 3) {
  const [placed, camera, here] = [centralImage(state), cameraOf(state), trailOf(state).at(-1)];
  if (!placed || !camera || (here && state.layout.hasMixedScales(here))) return undefined;
  const { image, toWorld } = placed;
  if (side === 1 && isToScale(image)) return undefined;
  const { scale, unit } = nth(planeAxes(image), side);
  const pixelSize = side === 0 ? stretchOf(pixelsToPhysical(image))[0] : Math.abs(scale);
  const magnification = zoomOf(camera, state.canvas) * stretchOf(toWorld)[side];
  return scaleBar(magnification, pixelSize, unit, Math.min(side === 0 ? 180 : 90, roomPx));
}
