import { useDerived } from "../context.ts";
import { barAlong } from "./scale-bar.ts";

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
