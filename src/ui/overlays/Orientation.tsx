import { centralImage } from "../../view/navigation/navigation.ts";
import { useDerived } from "../context.ts";
import { compassOf } from "./compass.ts";

/** Anatomical directions at the edges of the canvas. */
export function Orientation() {
  const orientation = useDerived((state) => centralImage(state)?.image.orientation);
  const toWorld = useDerived((state) => orientation && centralImage(state)?.toWorld);
  if (!toWorld) return null;
  return compassOf(orientation, toWorld).map(({ name, mark, at: [x, y] }) => (
    <abbr
      key={name}
      title={name}
      className="chip orientation"
      style={{ left: `calc(50% + ${x} * (50% - ${14 + 4 * mark.length}px))`, top: `calc(50% + ${y} * (50% - 18px))` }}
    >
      {mark}
    </abbr>
  ));
}
