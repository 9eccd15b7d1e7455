import { lazy } from "react";
import { type AxisPair, depthAxisOf, namesOnPlane } from "../../model/facing.ts";
import { apply, centerOf, invert } from "../../model/geometry.ts";
import { mainPaneOf } from "../../view/layout/panes.ts";
import { axisNamed } from "../../view/layout/planes.ts";
import { screenToWorld } from "../../view/navigation/camera.ts";
import { centralImage } from "../../view/navigation/navigation.ts";
import { cameraOf, SIGHT, type Sight, sliderAxes } from "../../view/state.ts";
import { DEFAULT_PLAYBACK, type View, type ViewChange } from "../../view/view.ts";
import { useFields, useSession } from "../context.ts";
import { Choice } from "../controls/Choice.tsx";
import { Lazy } from "../controls/Lazy.tsx";
import { Select } from "../controls/Select.tsx";
import { Switch } from "../controls/Switch.tsx";

const VolumeControls = lazy(() => import("../volume/VolumeControls.tsx"));

type Mode = NonNullable<View["mode"]>;

const MODES = [
  ["plane", "Plane"],
  ["orthogonal", "Orthogonal"],
  ["volume", "3D"],
] as const;

const PROJECTIONS = [
  ["none", "Off"],
  ["max", "Max"],
  ["min", "Min"],
  ["mean", "Mean"],
] as const;

const RATES = [0.5, 1, 2, 5, 10, 15, 25, 30, 60];

const optionsOf = (names: string[]) => names.map((name) => [name, name] as const);

/** In a view that is zoomed in, the crosshair starts in the middle of the main pane, where it can be seen. */
function changeOfMode(sight: Sight, mode: Mode): ViewChange {
  const [camera, placed] = [sight.view.camera && cameraOf(sight), centralImage(sight)];
  if (mode !== "orthogonal" || !camera || !placed) return { mode };
  const middle = centerOf(mainPaneOf({ ...sight, view: { ...sight.view, mode } }));
  const [x, y] = apply(invert(placed.toWorld), screenToWorld(camera, sight.canvas, middle));
  const [across, down] = namesOnPlane(placed.image);
  return { mode, index: { [across]: Math.max(0, Math.floor(x)), [down]: Math.max(0, Math.floor(y)) } };
}

function PlaneControls({ sight, shown, own }: { sight: Sight; shown: AxisPair; own: AxisPair }) {
  const session = useSession();
  const { layout, view } = sight;
  const all = new Set([...own, ...[...layout.scene.axes.keys()].reverse()]);
  const names = [...all].filter((name) => shown.includes(name) || (axisNamed(layout.scene, name)?.size ?? 1) > 1);
  const choose = (side: 0 | 1, name: string) => {
    // Taking the other side's axis swaps the two.
    const other = shown[side === 0 ? 1 : 0];
    const kept = other === name ? shown[side] : other;
    const plane: AxisPair = side === 0 ? [name, kept] : [kept, name];
    const { projection, playback } = view;
    const freed = shown.find((axis) => !plane.includes(axis));
    session.setView({
      plane: `${plane}` === `${own}` ? null : plane,
      ...(projection?.axis === name && freed && { projection: { axis: freed, mode: projection.mode } }),
      ...(playback?.axis === name && freed && { playback: { ...playback, axis: freed, playing: false } }),
    });
  };
  return (
    <>
      <Select label="Across" value={shown[0]} options={optionsOf(names)} onChange={(name) => choose(0, name)} />
      <Select label="Down" value={shown[1]} options={optionsOf(names)} onChange={(name) => choose(1, name)} />
    </>
  );
}

function ProjectionControls({ view: { projection }, axes, deep }: { view: View; axes: string[]; deep: string }) {
  const session = useSession();
  const active = projection && axes.includes(projection.axis) ? projection : undefined;
  return (
    <>
      <h2 className="caption">Projection</h2>
      <Choice
        label="Projection"
        value={active?.mode ?? "none"}
        options={PROJECTIONS}
        onChange={(mode) => session.setView({ projection: mode === "none" ? null : { axis: deep, ...active, mode } })}
      />
      {active && axes.length > 1 && (
        <Select
          label="Along"
          value={active.axis}
          options={optionsOf(axes)}
          onChange={(axis) => session.setView({ projection: { axis, mode: active.mode } })}
        />
      )}
    </>
  );
}

function PlaybackControls({ view, axis }: { view: View; axis: string }) {
  const session = useSession();
  const playback = view.playback ?? { ...DEFAULT_PLAYBACK, axis, playing: false };
  const rates = [...new Set([...RATES, playback.rate])].sort((a, b) => a - b);
  return (
    <>
      <h2 className="caption">Playback</h2>
      <Select
        label="Rate"
        value={String(playback.rate)}
        options={rates.map((rate) => [String(rate), `${rate} per second`])}
        onChange={(rate) => session.setView({ playback: { ...playback, rate: Number(rate) } })}
      />
      <Switch
        label="Loop"
        checked={playback.loop}
        onChange={(loop) => session.setView({ playback: { ...playback, loop } })}
      />
    </>
  );
}

/** How a stack is looked at: the plane, the orthogonal layout or 3D, a projection, and the settings of playback. */
export default function ViewMenu() {
  const session = useSession();
  const sight = useFields(...SIGHT);
  const { layout, view } = sight;
  const stored = layout.scene.lead?.image;
  if (!stored) return null;
  const [mode, image, sliders] = [view.mode ?? "plane", layout.turn(stored), sliderAxes(sight)];
  const [deep, played] = [depthAxisOf(image) ?? sliders[0], sliders.find(({ type }) => type === "time") ?? sliders[0]];
  return (
    <>
      <Choice
        label="Show"
        value={mode}
        options={MODES}
        onChange={(next) => session.setView(changeOfMode(sight, next))}
      />
      {mode === "orthogonal" && (
        <p className="note">Click or drag to move the crosshair. Pan with Shift, or with two fingers.</p>
      )}
      <Lazy>{mode === "volume" && <VolumeControls />}</Lazy>
      {mode !== "volume" && <PlaneControls sight={sight} shown={namesOnPlane(image)} own={namesOnPlane(stored)} />}
      {mode !== "volume" && deep && (
        <ProjectionControls view={view} axes={sliders.map(({ name }) => name)} deep={deep.name} />
      )}
      {played && <PlaybackControls view={view} axis={played.name} />}
    </>
  );
}
