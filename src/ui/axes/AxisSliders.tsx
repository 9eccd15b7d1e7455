import { Popover } from "@base-ui/react/popover";
import { ChevronLeft, ChevronRight, Layers, Pause, Play } from "lucide-react";
import { lazy } from "react";
import type { FreeAxis } from "../../model/image.ts";
import { clamp } from "../../model/numbers.ts";
import { formatPosition, isUncalibrated } from "../../model/units.ts";
import { indexOf } from "../../view/navigation/navigation.ts";
import { stepAxis, togglePlayback, trackOf } from "../../view/navigation/stepping.ts";
import { sliderAxes } from "../../view/state.ts";
import { useDerived, useSession } from "../context.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { Lazy } from "../controls/Lazy.tsx";
import { NumberInput } from "../controls/NumberInput.tsx";
import { Slider } from "../controls/Slider.tsx";

const ClipRows = lazy(() => import("../volume/ClipRows.tsx"));
const RangeSlider = lazy(() => import("./RangeSlider.tsx"));
const ViewMenu = lazy(() => import("./ViewMenu.tsx"));

/** Planes are counted from 1 on screen, as in Fiji and OMERO, and from 0 in the View. */
function Position({ axis: { name, size, scale, translation, unit } }: { axis: FreeAxis }) {
  const session = useSession();
  const at = useDerived((state) => indexOf(state)[name] ?? 0);
  const position = unit && !isUncalibrated(unit) ? formatPosition(scale * at + translation, scale, unit) : "";
  const moveTo = (next: number) => session.setView({ index: { [name]: clamp(Math.round(next), 0, size - 1) } });
  return (
    <>
      <Slider
        label={name}
        value={at}
        valueText={`${at + 1} of ${size} ${position}`}
        min={0}
        max={size - 1}
        onChange={moveTo}
      />
      <span className="axis-count">
        <NumberInput label={`${name} position`} text={String(at + 1)} onCommit={(value) => moveTo(value - 1)} />/ {size}
      </span>
      <span className="axis-position">{position}</span>
    </>
  );
}

function AxisRow({ axis }: { axis: FreeAxis }) {
  const session = useSession();
  const { name } = axis;
  const { projection, isPlaying, isFixed } = useDerived((state) => ({
    projection: state.view.mode !== "volume" && state.view.projection?.axis === name && state.view.projection,
    isPlaying: state.view.playback?.playing && state.view.playback.axis === name,
    isFixed: trackOf(state, name)?.last === 0,
  }));
  const button = { side: "top", disabled: isFixed } as const;
  return (
    <div className="axis">
      <span className="axis-name" title={name}>
        {name}
      </span>
      <IconButton
        {...button}
        label={`${isPlaying ? "Pause" : "Play"} ${name}`}
        className="small"
        onClick={() => togglePlayback(session, name)}
      >
        {isPlaying ? <Pause /> : <Play />}
      </IconButton>
      <IconButton {...button} label={`Previous ${name}`} className="small" onClick={() => stepAxis(session, name, -1)}>
        <ChevronLeft />
      </IconButton>
      <IconButton {...button} label={`Next ${name}`} className="small" onClick={() => stepAxis(session, name, 1)}>
        <ChevronRight />
      </IconButton>
      <Lazy>{projection ? <RangeSlider axis={axis} projection={projection} /> : <Position axis={axis} />}</Lazy>
    </div>
  );
}

export function AxisSliders() {
  const axes = useDerived(sliderAxes);
  const isChanged = useDerived(({ view }) =>
    Boolean(view.plane || view.projection || (view.mode ?? "plane") !== "plane"),
  );
  const isVolume = useDerived(({ view }) => view.mode === "volume");
  if (axes.length === 0 && !isChanged) return null;
  return (
    <section className="axes" aria-label="Position">
      <div className="axis-rows">
        <Lazy>{isVolume && <ClipRows />}</Lazy>
        {axes.map((axis) => (
          <AxisRow key={axis.name} axis={axis} />
        ))}
      </div>
      <Popover.Root>
        <Popover.Trigger
          render={
            <IconButton
              label="Plane, projection and 3D"
              side="top"
              className="small"
              data-on={isChanged || undefined}
            />
          }
        >
          <Layers />
        </Popover.Trigger>
        <Popover.Portal>
          <Popover.Positioner side="top" align="end" sideOffset={10} className="floating">
            <Popover.Popup className="popover view-menu" aria-label="Plane, projection and 3D">
              <Lazy>
                <ViewMenu />
              </Lazy>
            </Popover.Popup>
          </Popover.Positioner>
        </Popover.Portal>
      </Popover.Root>
    </section>
  );
}
