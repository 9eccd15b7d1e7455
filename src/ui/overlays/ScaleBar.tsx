import { isToScale, planeAxes } from "../../model/facing.ts";
import { stretchOf } from "../../model/geometry.ts";
import { pixelsToPhysical } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { zoomOf } from "../../view/camera.ts";
import { centralImage } from "../../view/navigation.ts";
import { cameraOf, type State } from "../../view/state.ts";
import { trailOf } from "../../view/trail.ts";
import { useDerived } from "../context.ts";
import { scaleBar } from "./scale-bar.ts";

/** A second bar, down the screen, is given only where the first does not hold for that direction, as in a kymograph. */
function barAlong(state: State, side: 0 | 1) {
  const [placed, camera, here] = [centralImage(state), cameraOf(state), trailOf(state).at(-1)];
  if (!placed || !camera || (here && state.layout.hasMixedScales(here))) return undefined;
  const { image, toWorld } = placed;
  if (side === 1 && isToScale(image)) return undefined;
  const { scale, unit } = nth(planeAxes(image), side);
  const pixelSize = side === 0 ? stretchOf(pixelsToPhysical(image))[0] : Math.abs(scale);
  const magnification = zoomOf(camera, state.canvas) * stretchOf(toWorld)[side];
  return scaleBar(magnification, pixelSize, unit, Math.min(side === 0 ? 180 : 90, state.canvas[side] / 3));
}

export function ScaleBar() {
  const across = useDerived((state) => barAlong(state, 0));
  const down = useDerived((state) => barAlong(state, 1));
  return (
    <>
      {down && (
        <div className="chip scale-bar down" role="img" aria-label={`Scale bar down: ${down.label}`}>
          <i style={{ height: down.widthPx }} />
          {down.label}
        </div>
      )}
      {across && (
        <div className="chip scale-bar" role="img" aria-label={`Scale bar: ${across.label}`}>
          {across.label}
          <i style={{ width: across.widthPx }} />
        </div>
      )}
    </>
  );
}
