/** Moves along an axis, by hand or in playback. On an axis that is projected, it is the range that moves. */

import { clamp, range } from "../../model/numbers.ts";
import type { Session } from "../session.ts";
import { type Sight, sliderAxes } from "../state.ts";
import { DEFAULT_PLAYBACK, type ViewChange } from "../view.ts";
import { indexOf } from "./navigation.ts";

/** The positions that an axis can take, from 0 to `last`. */
export interface Track {
  at: number;
  last: number;
  changeTo(at: number): ViewChange;
}

/** The half-open range of a projection, within its axis. */
export function rangeOn(size: number, [from, to]: readonly [number, number] = [0, size]): [number, number] {
  return [Math.min(from, size - 1), Math.min(to, size)];
}

/** Absent for an axis that has no slider. */
export function trackOf(sight: Sight, name: string): Track | undefined {
  const [axis, { projection }] = [sliderAxes(sight).find((slider) => slider.name === name), sight.view];
  if (!axis) return undefined;
  if (projection?.axis !== name || sight.view.mode === "volume") {
    return { at: indexOf(sight)[name] ?? 0, last: axis.size - 1, changeTo: (at) => ({ index: { [name]: at } }) };
  }
  const [from, to] = rangeOn(axis.size, projection.range);
  return {
    at: from,
    last: axis.size - (to - from),
    changeTo: (at) => ({ projection: { ...projection, range: [at, at + to - from] } }),
  };
}

export function stepAxis(session: Session, name: string, by: number): void {
  const track = trackOf(session.state, name);
  if (track && track.last > 0) session.setView(track.changeTo(clamp(track.at + by, 0, track.last)));
}

/** The next frames of playback, up to `count`. There is none while it is paused, or at an end without a loop. */
export function framesAhead(sight: Sight, count: number): ViewChange[] {
  const { playback } = sight.view;
  const track = playback?.playing && trackOf(sight, playback.axis);
  if (!track) return [];
  const { at, last, changeTo } = track;
  return range(Math.min(count, playback.loop ? last : last - at)).map((i) => changeTo((at + i + 1) % (last + 1)));
}

/** Starts or stops playback along an axis. From its end it starts again at the beginning. */
export function togglePlayback(session: Session, axis: string): void {
  const { playback } = session.state.view;
  const playing = !(playback?.playing && playback.axis === axis);
  const track = trackOf(session.state, axis);
  const rewind = playing && track && track.last > 0 && track.at === track.last ? track.changeTo(0) : {};
  session.setView({ ...rewind, playback: { ...DEFAULT_PLAYBACK, ...playback, axis, playing } });
}
