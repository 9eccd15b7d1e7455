import { stretchOf } from "../../model/geometry.ts";
import { pixelsToPhysical } from "../../model/image.ts";
import { centralImage, magnificationOf } from "../../view/navigation.ts";
import { trailOf } from "../../view/trail.ts";
import { useDerived } from "../context.ts";
import { scaleBar } from "./scale-bar.ts";

export function ScaleBar() {
  const bar = useDerived((state) => {
    const [image, magnification] = [centralImage(state)?.image, magnificationOf(state)];
    const here = trailOf(state).at(-1);
    if (!image || !magnification || (here && state.layout.hasMixedScales(here))) return undefined;
    const [pixelSize] = stretchOf(pixelsToPhysical(image));
    return scaleBar(magnification, pixelSize, image.axes[image.plane[0]]?.unit, Math.min(180, state.canvas[0] / 3));
  });
  if (!bar) return null;
  return (
    <div className="chip scale-bar" role="img" aria-label={`Scale bar: ${bar.label}`}>
      {bar.label}
      <i style={{ width: bar.widthPx }} />
    </div>
  );
}
