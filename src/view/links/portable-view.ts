/** The View as links and files carry it: only what differs from the defaults, and all that others need to see the same. */

import { namesOnPlane } from "../../model/facing.ts";
import { openingIndex } from "../../model/image.ts";
import { carriedAnnotations } from "../annotations/carried.ts";
import { areLabelsOn } from "../channels/labels.ts";
import { contrastOf, isLeadSet, type Look, looksOfSet } from "../channels/looks.ts";
import type { Windows } from "../channels/windows.ts";
import { fittedCamera, type State } from "../state.ts";
import { type ChannelChange, DEFAULT_PLAYBACK, DEFAULT_VIEW, isRecord, mergeChannels, type View } from "../view.ts";
import { changedVolumeSettings } from "../volume/settings.ts";

const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

export function settingsOf(look: Look, windows: Windows): ChannelChange {
  const { visible, color, colormap, invert, gamma } = look;
  return { visible, color, colormap, invert, gamma, window: windows.peek(look) };
}

/**
 * A set of channels other than the first takes its looks from whichever of its images was read first, which may be
 * another one for whoever opens the link. So its limits are written out.
 */
export function pinnedSets({ scene, view }: State, windows: Windows): View["channelSets"] {
  if (scene.channelSets.size < 2 || contrastOf(scene, view) !== "shared") return view.channelSets;
  const others = [...scene.channelSets.values()].filter(({ id }) => !isLeadSet(scene, id));
  const sets = others.map(({ id, image }) => [
    id,
    looksOfSet(scene, view, image).map((look, i) => ({ window: windows.peek(look), ...view.channelSets?.[id]?.[i] })),
  ]);
  return { ...view.channelSets, ...Object.fromEntries(sets) };
}

/** Where images keep their own looks, a setting that is the first one's default still changes the others. */
function changedChannels({ scene, view }: State, windows: Windows): View["channels"] {
  const [set] = scene.channelSets.values();
  if (!set || scene.channelSets.size > 1 || contrastOf(scene, view) !== "shared") return view.channels;
  const defaults = looksOfSet(scene, DEFAULT_VIEW, set.image).map(
    (look) => new Map(Object.entries(settingsOf(look, windows))),
  );
  const changes = view.channels?.map((change, i) =>
    Object.fromEntries(Object.entries(change).filter(([name, value]) => !same(value, defaults[i]?.get(name)))),
  );
  return mergeChannels([], changes);
}

/** The members of a group each open on a plane of their own, so there any position is a choice. */
function changedIndex({ scene, view }: State): View["index"] {
  const opening = scene.root.image && openingIndex(scene.root.image);
  return Object.fromEntries(Object.entries(view.index).filter(([axis, at]) => !opening || opening[axis] !== at));
}

/** Leaves out what says nothing. Within lists nothing is, as positions count and `null` has a meaning there. */
function withoutBlanks(record: object): Record<string, unknown> {
  const entries = Object.entries(record).map(([name, value]) => [name, isRecord(value) ? withoutBlanks(value) : value]);
  return Object.fromEntries(entries.filter(([, value]) => value != null && !same(value, {})));
}

export function portableView(state: State, windows: Windows): View {
  const { scene, view } = state;
  if (!scene.lead) return view;
  const [fitted, stored] = [fittedCamera(state), scene.root.image];
  const channels = changedChannels(state, windows);
  const isFitted = same([view.camera?.center, view.camera?.size], [fitted?.center, fitted?.size]);
  const hasDefaultLabels = scene.isLone && view.labels?.visible === areLabelsOn(scene, DEFAULT_VIEW);
  const changed: View = {
    ...view,
    index: changedIndex(state),
    annotations: undefined,
    mode: view.mode === "plane" ? undefined : view.mode,
    plane: stored && same(view.plane, namesOnPlane(stored)) ? undefined : view.plane,
    depthCenter: view.mode === "orthogonal" ? view.depthCenter : undefined,
    playback: same({ ...view.playback, axis: undefined }, { ...DEFAULT_PLAYBACK, playing: false })
      ? undefined
      : view.playback,
    volume: changedVolumeSettings(view),
    camera: isFitted ? null : view.camera,
    channels: channels?.length ? channels : undefined,
    channelSets: pinnedSets(state, windows),
    contrast: view.contrast === contrastOf(scene, { ...view, contrast: undefined }) ? undefined : view.contrast,
    labels: { ...view.labels, visible: hasDefaultLabels ? undefined : view.labels?.visible },
    // A wide window opens the panel anyway, and on a phone it would cover the image.
    panel: view.panel ? undefined : view.panel,
    opacity: view.opacity === 1 ? undefined : view.opacity,
  };
  const annotations = carriedAnnotations(view.annotations);
  return { ...DEFAULT_VIEW, ...withoutBlanks(changed), ...(annotations && { annotations }) };
}
