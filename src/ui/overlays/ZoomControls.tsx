import { Minus, Plus, Scan } from "lucide-react";
import { formatNumber } from "../../model/units.ts";
import { actualSize, fitAll, magnificationOf, zoomBy } from "../../view/navigation/navigation.ts";
import { useDerived, useSession } from "../context.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { ZOOM_STEP } from "../page/keys.ts";

function Magnification() {
  const percent = useDerived((state) => 100 * (magnificationOf(state) ?? 1));
  return <span className="magnification">{percent >= 10 ? Math.round(percent) : formatNumber(percent, 2)}%</span>;
}

export function ZoomControls() {
  const session = useSession();
  return (
    <div className="chip zoom-controls">
      <IconButton label="Zoom in" shortcut="+" side="left" onClick={() => zoomBy(session, ZOOM_STEP)}>
        <Plus />
      </IconButton>
      <Magnification />
      <IconButton label="Zoom out" shortcut="−" side="left" onClick={() => zoomBy(session, 1 / ZOOM_STEP)}>
        <Minus />
      </IconButton>
      <IconButton label="Fit" shortcut="F" side="left" onClick={() => fitAll(session)}>
        <Scan />
      </IconButton>
      <IconButton label="1:1, original size" shortcut="O" side="left" onClick={() => actualSize(session)}>
        1:1
      </IconButton>
    </div>
  );
}
