import { Slider as Base } from "@base-ui/react/slider";
import { nth } from "../../model/numbers.ts";
import { type Box, SIDES, type Side, triple } from "../../model/space.ts";
import { formatNumber } from "../../model/units.ts";
import { onAxes } from "../../model/volume.ts";
import { SIGHT } from "../../view/state.ts";
import type { VolumeSettings } from "../../view/view.ts";
import { DEFAULT_POSE, volumeSettingsOf } from "../../view/volume/settings.ts";
import { type Shot, shotOf } from "../../view/volume/shot.ts";
import { useFields, useSession } from "../context.ts";
import { Choice } from "../controls/Choice.tsx";
import { Select } from "../controls/Select.tsx";
import { Slider } from "../controls/Slider.tsx";
import { Switch } from "../controls/Switch.tsx";
import "../styles/volume.css";

interface Props {
  shot: Shot;
  settings: VolumeSettings;
  set(change: Partial<VolumeSettings>): void;
}

const RENDERINGS = [
  ["max", "Maximum"],
  ["additive", "Additive"],
] as const;

/** The sides that run across and down, as in the orthogonal panes, and the angles that make them. */
const FACES = [
  { sides: [0, 1], azimuth: 0, elevation: 0 },
  { sides: [0, 2], azimuth: 0, elevation: -90 },
  { sides: [2, 1], azimuth: -90, elevation: 0 },
] as const;

/** The density's slider counts doublings. */
const DENSITY_DOUBLINGS = 5;

const nameOn = ({ image, axes }: Shot, side: Side) => image.axes[axes[side]]?.name;

/** The sides of `part` that are shorter than those of the shot's box, or else as in `others`. */
function rangesOf(shot: Shot, { from, to }: Box, others: VolumeSettings["clip"] = {}): VolumeSettings["clip"] {
  const cut = SIDES.filter((side) => from[side] > shot.box.from[side] || to[side] < shot.box.to[side]);
  return { ...others, ...Object.fromEntries(cut.map((side) => [nameOn(shot, side), [from[side], to[side]]])) };
}

/** Pixels are counted from 1 on screen, as planes are. */
function ClipSlider({ shot, side, set }: Omit<Props, "settings"> & { side: Side }) {
  const { box, clipped = box } = shot;
  const name = nameOn(shot, side);
  const [first, last] = [clipped.from[side], clipped.to[side] - 1];
  const clipTo = (ends: number[]) => {
    const from = triple((each) => (each === side ? nth(ends, 0) : clipped.from[each]));
    const to = triple((each) => (each === side ? nth(ends, 1) + 1 : clipped.to[each]));
    set({ clip: rangesOf(shot, { from, to }) });
  };
  return (
    <div className="setting volume-clip">
      <span title={name}>{name}</span>
      <Base.Root
        className="slider"
        value={[first, last]}
        min={box.from[side]}
        max={box.to[side] - 1}
        onValueChange={clipTo}
      >
        <Base.Control className="slider-control">
          <Base.Track className="slider-track">
            <Base.Indicator className="slider-fill" />
            {["from", "to"].map((end, index) => (
              <Base.Thumb
                key={end}
                index={index}
                className="slider-thumb"
                aria-label={`Clip ${name} ${end}`}
                getAriaValueText={(_, at) => String(at + 1)}
              />
            ))}
          </Base.Track>
        </Base.Control>
      </Base.Root>
      <span>
        {first + 1}–{last + 1}
      </span>
    </div>
  );
}

function Clipping({ shot, settings: { clip, crop }, set }: Props) {
  const { box, clipped } = shot;
  const { zoom, center } = DEFAULT_POSE;
  const [isClipped, isCropped] = [clip, crop].map((ranges) => Object.keys(ranges).length > 0);
  return (
    <>
      <h3 className="caption">Clipping</h3>
      <div>
        {SIDES.filter((side) => box.to[side] - box.from[side] > 1).map((side) => (
          <ClipSlider key={side} shot={shot} side={side} set={set} />
        ))}
      </div>
      <div className="row volume-buttons">
        <button
          type="button"
          className="button"
          title="Read only this part, at the finest level that fits"
          aria-disabled={!isClipped}
          onClick={() => isClipped && clipped && set({ crop: rangesOf(shot, clipped, crop), clip: {}, zoom, center })}
        >
          Crop to this
        </button>
        <button
          type="button"
          className="button"
          aria-disabled={!isClipped && !isCropped}
          onClick={() => set({ clip: {}, ...(isCropped && { crop: {}, zoom, center }) })}
        >
          Show all
        </button>
      </div>
    </>
  );
}

function Faces({ shot, set }: Omit<Props, "settings">) {
  if (shot.axes[2] < 0) return null;
  return (
    <div className="setting">
      <span>Look at</span>
      <div className="row volume-buttons">
        {FACES.map(({ sides, azimuth, elevation }) => {
          const name = sides.map((side) => nameOn(shot, side)).join(" ");
          const face = () => set({ azimuth, elevation, roll: 0 });
          return (
            <button key={name} type="button" className="button" aria-label={`Look at ${name}`} onClick={face}>
              {name}
            </button>
          );
        })}
      </div>
    </div>
  );
}

/** The settings of the 3D view, as a part of the view menu. */
export default function VolumeControls() {
  const session = useSession();
  const sight = useFields(...SIGHT);
  const [shot, settings] = [shotOf(sight), volumeSettingsOf(sight.view)];
  if (!shot) return null;
  const set = (volume: Partial<VolumeSettings>) => session.setView({ volume });
  const { rendering, density, smooth, outline, level } = settings;
  const levels = shot.image.levels.map(
    ({ shape }, i) => [String(i), `${i}: ${onAxes(shot.axes, shape, 1).join(" × ")}`] as const,
  );
  return (
    <>
      <p className="note">Drag, or use the arrow keys, to turn. Move with Shift, or with two fingers.</p>
      <Choice label="Rendering" value={rendering} options={RENDERINGS} onChange={(next) => set({ rendering: next })} />
      {rendering === "additive" && (
        <div className="setting">
          <span>Density</span>
          <Slider
            label="Density"
            value={Math.log2(density)}
            valueText={formatNumber(density, 2)}
            min={-DENSITY_DOUBLINGS}
            max={DENSITY_DOUBLINGS}
            step={0.25}
            onChange={(doublings) => set({ density: Number((2 ** doublings).toPrecision(3)) })}
          />
        </div>
      )}
      <Faces shot={shot} set={set} />
      {levels.length > 1 && (
        <Select
          label="Level"
          value={level === null ? "" : String(Math.min(level, levels.length - 1))}
          options={[["", "Finest that fits"], ...levels]}
          onChange={(next) => set({ level: next === "" ? null : Number(next) })}
        />
      )}
      <Switch label="Smooth voxels" checked={smooth} onChange={(next) => set({ smooth: next })} />
      <Switch label="Outline" checked={outline} onChange={(next) => set({ outline: next })} />
      <Clipping shot={shot} settings={settings} set={set} />
    </>
  );
}
