import type { Image } from "../../model/image.ts";
import { trailOf } from "../navigation/trail.ts";
import type { Entry } from "../scene/entry.ts";
import type { Session } from "../session.ts";
import type { Sight, State } from "../state.ts";
import { type ChannelChange, type ImageChange, mergeChannels } from "../view.ts";
import { channelSetId } from "./channel-sets.ts";
import { contrastOf, isLeadSet, type Look, looksOf, looksOfSet, sampleOf } from "./looks.ts";

/** Whose channels are being edited: one entry's, or else those of every image in the set of `image`. */
export interface ChannelScope {
  image: Image;
  entry?: Entry;
}

/** The user's choice; failing that the image in view if it has looks of its own, or else its set. */
export function scopeOf(state: Sight & Pick<State, "scene" | "editing">): ChannelScope | undefined {
  const { scene, view, editing } = state;
  const entry = editing && "entry" in editing ? editing.entry : trailOf(state).at(-1);
  const image = entry?.image?.role === "intensity" ? entry.image : undefined;
  const isOwn = editing ? "entry" in editing : contrastOf(scene, view) !== "shared";
  if (image && isOwn && entry?.parent) return { image, entry };
  const id = editing && "set" in editing ? editing.set : image && channelSetId(image);
  const set = scene.channelSets.get(id ?? "") ?? scene.channelSets.values().next().value;
  return set && { image: set.image };
}

export function looksIn({ scene, view }: Pick<State, "scene" | "view">, { image, entry }: ChannelScope): Look[] {
  return entry ? looksOf(scene, view, entry, image) : looksOfSet(scene, view, image);
}

/** The images whose pixels stand for a scope. */
export function imagesIn({ scene }: Pick<State, "scene">, { image, entry }: ChannelScope): Image[] {
  return entry ? [image] : sampleOf(scene, image);
}

export function editImage(session: Session, { key }: Entry, change: ImageChange): void {
  const { images } = session.state.view;
  session.setView({ images: { ...images, [key]: { ...images?.[key], ...change } } });
}

export function editChannels(session: Session, { image, entry }: ChannelScope, changes: ChannelChange[]): void {
  const { scene, view } = session.state;
  const id = channelSetId(image);
  if (entry) editImage(session, entry, { channels: mergeChannels(view.images?.[entry.key]?.channels, changes) });
  else if (isLeadSet(scene, id)) session.setView({ channels: changes });
  else session.setView({ channelSets: { ...view.channelSets, [id]: mergeChannels(view.channelSets?.[id], changes) } });
}

export function editChannel(session: Session, scope: ChannelScope, channel: number, change: ChannelChange): void {
  editChannels(
    session,
    scope,
    Array.from({ length: channel + 1 }, (_, i) => (i === channel ? change : {})),
  );
}

/** Back to the file's settings. */
export function resetChannels(session: Session, { image, entry }: ChannelScope): void {
  const { scene, view } = session.state;
  const id = channelSetId(image);
  if (entry) editImage(session, entry, { channels: undefined });
  else if (isLeadSet(scene, id)) session.replaceView({ ...view, channels: undefined });
  else session.setView({ channelSets: { ...view.channelSets, [id]: [] } });
}
