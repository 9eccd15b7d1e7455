import { formatNumber } from "../../model/units.ts";
import { onAxes } from "../../model/volume.ts";
import { SIGHT } from "../../view/state.ts";
import type { VolumeSettings } from "../../view/view.ts";
import { cropToClipping, showAll } from "../../view/volume/clipping.ts";
import { volumeSettingsOf } from "../../view/volume/settings.ts";
import { nameOn, type Shot, shotOf } from "../../view/volume/shot.ts";
import { useFields, useSession } from "../context.ts";
import { Choice } from "../controls/Choice.tsx";
import { Select } from "../controls/Select.tsx";
import { Slider } from "../controls/Slider.tsx";
import { Switch } from "../controls/Switch.tsx";
import "../styles/volume.css";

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

function Cropping({ shot, settings: { clip, crop } }: { shot: Shot; settings: VolumeSettings }) {
  const session = useSession();
  const [isClipped, isCropped] = [clip, crop].map((ranges) => Object.keys(ranges).length > 0);
  // They are not truly disabled, since a button that disables itself would drop the focus.
  return (
    <div className="row volume-buttons">
      <button
        type="button"
        className="button"
        title="Read only what the sliders leave, at the finest level that fits"
        aria-disabled={!isClipped}
        onClick={() => isClipped && cropToClipping(session, shot)}
      >
        Crop to clipping
      </button>
      <button
        type="button"
        className="button"
        aria-disabled={!isClipped && !isCropped}
        onClick={() => showAll(session)}
      >
        Show all
      </button>
    </div>
  );
}

function Faces({ shot }: { shot: Shot }) {
  const session = useSession();
  if (shot.axes[2] < 0) return null;
  return (
    <div className="setting">
      <span>Look at</span>
      <div className="row volume-buttons">
        {FACES.map(({ sides, azimuth, elevation }) => {
          const name = sides.map((side) => nameOn(shot, side)).join(" ");
          const face = () => session.setView({ volume: { azimuth, elevation, roll: 0 } });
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
      <Faces shot={shot} />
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
      <Cropping shot={shot} settings={settings} />
    </>
  );
}
