import { Minus, Plus, Scan } from "lucide-react";
import { columnOf, overlapOf, SIDES } from "../../model/space.ts";
import { type Progress, SIGHT } from "../../view/state.ts";
import { resetPose, zoomVolume } from "../../view/volume/orbit.ts";
import { volumeSettingsOf } from "../../view/volume/settings.ts";
import { nameOn, type Shot, shotOf } from "../../view/volume/shot.ts";
import { useDerived, useFields, useSession } from "../context.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { Hatching } from "../overlays/Failures.tsx";
import { scaleBar } from "../overlays/scale-bar.ts";
import { ZOOM_STEP } from "../page/keys.ts";
import { edgesOf, shadowOf } from "./wireframe.ts";
import "../styles/volume.css";

type Status = NonNullable<Progress["volume"]>;

const TRIAD = { arm: 20, label: 29, reach: 38 };

function Outline({ shot }: { shot: Shot }) {
  const [whole, clipped] = [edgesOf(shot, shot.box), shot.clipped && edgesOf(shot, shot.clipped)];
  return (
    <svg className="marks volume-outline" aria-hidden="true">
      <path d={whole.front} />
      <path d={whole.back} className="behind" />
      {clipped && clipped.front !== whole.front && (
        <g className="clipped">
          <path d={clipped.front} />
          <path d={clipped.back} className="behind" />
        </g>
      )}
    </svg>
  );
}

/** Which way each axis of the image grows. One that points away is fainter. */
function Triad({ shot }: { shot: Shot }) {
  const { axes, toScreen } = shot;
  const { arm, label, reach } = TRIAD;
  return (
    <svg className="chip volume-triad" viewBox={`${-reach} ${-reach} ${2 * reach} ${2 * reach}`} aria-hidden="true">
      {SIDES.filter((side) => axes[side] >= 0).map((side) => {
        const step = columnOf(toScreen, side);
        const [x = 0, y = 0, z = 0] = step.map((part) => part / Math.hypot(...step));
        return (
          <g key={side} className={z > 0.01 ? "away" : undefined}>
            <path d={`M0 0L${arm * x} ${arm * y}`} />
            <text x={Math.hypot(x, y) < 0.3 ? -8 : label * x} y={Math.hypot(x, y) < 0.3 ? -8 : label * y}>
              {nameOn(shot, side).slice(0, 3)}
            </text>
          </g>
        );
      })}
    </svg>
  );
}

/** Levels are counted from 0, as in the file and in the info panel. */
function Caption({ shot: { entry, axes }, status: { level, step, size } }: { shot: Shot; status: Status }) {
  const isLone = useDerived(({ scene }) => scene.isLone);
  const isReduced = step.some((pixels) => pixels > 1);
  const resolution = isReduced ? `, reduced ${step.join(" × ")}` : level === 0 ? ", full resolution" : "";
  return (
    <div className="chip volume-caption" role="status">
      {!isLone && <strong>{entry.id || entry.name}</strong>}
      <span>
        Level {level}
        {resolution}
      </span>
      <span className="detail">{size.join(" × ")} voxels</span>
      {axes[2] < 0 && <span className="detail">This image has only one plane</span>}
    </div>
  );
}

function Bar({
  scale: { magnification, pixelSize, unit },
  width,
}: {
  scale: NonNullable<Shot["scale"]>;
  width: number;
}) {
  const { label, widthPx } = scaleBar(magnification, pixelSize, unit, Math.min(180, width / 3));
  return (
    <div className="chip scale-bar" role="img" aria-label={`Scale bar: ${label}`}>
      {label}
      <i style={{ width: widthPx }} />
    </div>
  );
}

function Buttons() {
  const session = useSession();
  return (
    <div className="chip zoom-controls">
      <IconButton label="Zoom in" shortcut="+" side="left" onClick={() => zoomVolume(session, ZOOM_STEP)}>
        <Plus />
      </IconButton>
      <IconButton label="Zoom out" shortcut="−" side="left" onClick={() => zoomVolume(session, 1 / ZOOM_STEP)}>
        <Minus />
      </IconButton>
      <IconButton label="Reset the view" shortcut="F" side="left" onClick={() => resetPose(session)}>
        <Scan />
      </IconButton>
      <IconButton
        label="2D, leave the volume"
        shortcut="Esc"
        side="left"
        onClick={() => session.setView({ mode: "plane" })}
      >
        2D
      </IconButton>
    </div>
  );
}

/** What is written over the 3D view. With `ui=none`, that is only what could not be read. */
export default function VolumeOverlay() {
  const sight = useFields(...SIGHT);
  const status = useDerived(({ progress }) => progress.volume);
  const shot = shotOf(sight);
  const failed = status?.failed.flatMap((box) => (shot?.clipped && overlapOf(box, shot.clipped)) ?? []) ?? [];
  const hatching = shot && failed.length > 0 && <Hatching path={failed.map((box) => shadowOf(shot, box)).join("")} />;
  if (sight.chrome === "none") return hatching;
  return (
    <>
      {hatching}
      {shot && volumeSettingsOf(sight.view).outline && <Outline shot={shot} />}
      <Buttons />
      {shot && (
        <div className="corner-left">
          {status && <Caption shot={shot} status={status} />}
          {shot.scale && <Bar scale={shot.scale} width={shot.canvas[0]} />}
        </div>
      )}
      {shot && <Triad shot={shot} />}
    </>
  );
}
