import { areLabelsOn } from "./labels.ts";
import { contrastOf, isLeadSet, type Look, looksOfSet } from "./looks.ts";
import { indexOf } from "./navigation.ts";
import { cameraOf, type State } from "./state.ts";
import type { View } from "./view.ts";
import type { Windows } from "./windows.ts";

function settingsOf(looks: Look[], windows: Windows) {
  return looks.map((look) => {
    const { name, visible, color, colormap, invert, gamma } = look;
    return { name, visible, color, colormap, invert, gamma, window: windows.peek(look) };
  });
}

/**
 * The View as a link carries it. A set of channels other than the first takes its looks from whichever of its images
 * was read first, which may be another one for whoever opens the link. So those looks are written out.
 */
export function portableView({ scene, view }: State, windows: Windows): View {
  if (scene.channelSets.size < 2 || contrastOf(scene, view) !== "shared") return view;
  const others = [...scene.channelSets.values()].filter(({ id }) => !isLeadSet(scene, id));
  const sets = others.map(({ id, image }) => [
    id,
    looksOfSet(scene, view, image).map((look, i) => ({ window: windows.peek(look), ...view.channelSets?.[id]?.[i] })),
  ]);
  return { ...view, channelSets: { ...view.channelSets, ...Object.fromEntries(sets) } };
}

/** The View with its defaults filled in, as the API gives it, so that setting it brings this screen back. */
export function wholeView({ state, windows }: { state: State; windows: Windows }): View {
  const { scene, view, layout } = state;
  if (!scene.lead) return structuredClone(view);
  const [set] = scene.channelSets.values();
  const [camera, contrast] = [cameraOf(state), contrastOf(scene, view)];
  const whole: View = {
    ...{ channelSets: {}, images: {}, layout: {}, table: null, system: null },
    ...portableView(state, windows),
    index: indexOf(state),
    camera: camera && { ...camera, cell: layout.cell },
    contrast,
    // Where images keep their own looks, filling in the first one's would impose them on all.
    channels: set && contrast === "shared" ? settingsOf(looksOfSet(scene, view, set.image), windows) : view.channels,
    labels: { layers: {}, highlight: null, ...view.labels, visible: areLabelsOn(scene, view) },
  };
  return JSON.parse(JSON.stringify(whole));
}
