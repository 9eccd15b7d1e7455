import { SIDES } from "../../model/space.ts";
import { SIGHT } from "../../view/state.ts";
import { clipSide } from "../../view/volume/clipping.ts";
import { nameOn, shotOf } from "../../view/volume/shot.ts";
import { Span } from "../axes/Span.tsx";
import { useFields, useSession } from "../context.ts";
import "../styles/volume.css";

/** A row among the sliders for each side of the volume, which clips it. */
export default function ClipRows() {
  const session = useSession();
  const shot = shotOf(useFields(...SIGHT));
  if (!shot) return null;
  const { box, clipped = box } = shot;
  return SIDES.filter((side) => box.to[side] - box.from[side] > 1).map((side) => (
    <div key={side} className="axis volume-clip">
      <span className="axis-name" title={nameOn(shot, side)}>
        {nameOn(shot, side)}
      </span>
      <Span
        name={nameOn(shot, side)}
        value={[clipped.from[side], clipped.to[side]]}
        within={[box.from[side], box.to[side]]}
        note="clip"
        onChange={(range) => clipSide(session, shot, side, range)}
      />
    </div>
  ));
}
