import { ChevronLeft, ChevronRight } from "lucide-react";
import type { FreeAxis } from "../model/image.ts";
import { clamp } from "../model/numbers.ts";
import { formatPosition, isUncalibrated } from "../model/units.ts";
import { indexOf, stepAxis } from "../view/navigation.ts";
import { sliderAxes } from "../view/state.ts";
import { useDerived, useFields, useSession } from "./context.ts";
import { IconButton } from "./controls/IconButton.tsx";
import { NumberInput } from "./controls/NumberInput.tsx";
import { Slider } from "./controls/Slider.tsx";

/** Planes are counted from 1 on screen, as in Fiji and OMERO, and from 0 in the View. */
function AxisSlider({ axis: { name, size, scale, translation, unit } }: { axis: FreeAxis }) {
  const session = useSession();
  const at = useDerived((state) => indexOf(state)[name] ?? 0);
  const position = unit && !isUncalibrated(unit) ? formatPosition(scale * at + translation, scale, unit) : "";
  const moveTo = (next: number) => session.setView({ index: { [name]: clamp(Math.round(next), 0, size - 1) } });
  return (
    <div className="axis">
      <span className="axis-name" title={name}>
        {name}
      </span>
      <IconButton label={`Previous ${name}`} side="top" className="small" onClick={() => stepAxis(session, name, -1)}>
        <ChevronLeft />
      </IconButton>
      <Slider
        label={name}
        value={at}
        valueText={`${at + 1} of ${size} ${position}`}
        min={0}
        max={size - 1}
        onChange={moveTo}
      />
      <IconButton label={`Next ${name}`} side="top" className="small" onClick={() => stepAxis(session, name, 1)}>
        <ChevronRight />
      </IconButton>
      <span className="axis-count">
        <NumberInput label={`${name} position`} text={String(at + 1)} onCommit={(value) => moveTo(value - 1)} />/ {size}
      </span>
      <span className="axis-position">{position}</span>
    </div>
  );
}

export function AxisSliders() {
  const axes = sliderAxes(useFields("scene").scene);
  if (axes.length === 0) return null;
  return (
    <section className="axes" aria-label="Position">
      {axes.map((axis) => (
        <AxisSlider key={axis.name} axis={axis} />
      ))}
    </section>
  );
}
