/** Clipping hides a part of the volume that has been read. Cropping reads only a part, and so may read it more finely. */

import { type Box, SIDES, type Side, triple } from "../../model/space.ts";
import type { Session } from "../session.ts";
import type { VolumeSettings } from "../view.ts";
import { DEFAULT_POSE, volumeSettingsOf } from "./settings.ts";
import { nameOn, type Shot } from "./shot.ts";

const FITTED = { zoom: DEFAULT_POSE.zoom, center: DEFAULT_POSE.center };

/** The sides of a part that are shorter than those of the shot's box. */
function rangesOf(shot: Shot, { from, to }: Box): VolumeSettings["clip"] {
  const cut = SIDES.filter((side) => from[side] > shot.box.from[side] || to[side] < shot.box.to[side]);
  return Object.fromEntries(cut.map((side) => [nameOn(shot, side), [from[side], to[side]]]));
}

export function clipSide(session: Session, shot: Shot, side: Side, range: readonly [number, number]): void {
  const { box, clipped = box } = shot;
  const from = triple((each) => (each === side ? range[0] : clipped.from[each]));
  const to = triple((each) => (each === side ? range[1] : clipped.to[each]));
  session.setView({ volume: { clip: rangesOf(shot, { from, to }) } });
}

export function cropToClipping(session: Session, shot: Shot): void {
  const crop = { ...volumeSettingsOf(session.state.view).crop, ...rangesOf(shot, shot.clipped ?? shot.box) };
  session.setView({ volume: { ...FITTED, crop, clip: {} } });
}

export function showAll(session: Session): void {
  const isCropped = Object.keys(volumeSettingsOf(session.state.view).crop).length > 0;
  session.setView({ volume: { clip: {}, ...(isCropped && { ...FITTED, crop: {} }) } });
}
