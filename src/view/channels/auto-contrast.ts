import { type Plane, planeAt } from "../../model/raster.ts";
import { autoWindow, photoWindow } from "../../model/statistics.ts";
import { PRIORITY } from "../../workers/queue/demand.ts";
import { planeIn } from "../layout/planes.ts";
import { KNOWN } from "../scene/entry.ts";
import type { Session } from "../session.ts";
import type { State } from "../state.ts";
import type { ChannelChange } from "../view.ts";
import { type ChannelScope, editChannels, imagesIn, looksIn } from "./channel-edits.ts";
import { measuredLevel } from "./looks.ts";

/** What a channel's histogram and automatic contrast are taken from: the present plane or projection, across the scope's images. */
export function planesOf(
  state: Pick<State, "scene" | "view" | "layout" | "progress">,
  scope: ChannelScope,
  channel: number,
): Plane[] {
  const { scene, layout, view, progress } = state;
  return imagesIn(state, scope).map((stored) => {
    const image = layout.turn(stored);
    // Images that share their looks are measured at the sliders' own positions, as if each stood alone.
    const { index, projection } = planeIn(layout, view, scope.entry ?? scene.root, image);
    const position = { ...index, ...scope.image.channels[channel]?.at };
    // A projection that the user has not agreed to read is not read for its histogram either.
    return planeAt(image, measuredLevel(scene, image), position, progress.awaitsBytes ? undefined : projection);
  });
}

/** Sets the limits of one channel, or else of all that are shown, from their pixels. */
export async function autoContrast(session: Session, scope: ChannelScope, only?: number): Promise<void> {
  const { scene } = session.state;
  if (!scope.entry && scene.sample.length > 0)
    await session.track(Promise.all(scene.sample.map((member) => scene.read(member, KNOWN.glanced))));
  const { state } = session;
  const looks = looksIn(state, scope);
  // The colours of a photograph keep their balance when they are set together.
  const isPhoto = (channel: number) => only === undefined && scope.image.rgb && channel < 3;
  const changes = looks.map(async ({ channel, visible }): Promise<ChannelChange> => {
    if (only === undefined ? !visible : channel !== only) return {};
    const planes = (isPhoto(channel) ? [0, 1, 2] : [channel]).flatMap((pooled) => planesOf(state, scope, pooled));
    const values = await session.loader.call("measure", planes, PRIORITY.first).result;
    return values.length > 0 ? { window: (isPhoto(channel) ? photoWindow : autoWindow)(values) } : {};
  });
  const measured = await session.track(Promise.all(changes).catch(() => []));
  if (session.state.scene === scene) editChannels(session, scope, measured);
}
