import { areLabelsOn } from "./channels/labels.ts";
import { contrastOf, looksOfSet } from "./channels/looks.ts";
import type { Windows } from "./channels/windows.ts";
import { pinnedSets, settingsOf } from "./links/portable-view.ts";
import { indexOf } from "./navigation/navigation.ts";
import { cameraOf, type State } from "./state.ts";
import type { View } from "./view.ts";
import { volumeSettingsOf } from "./volume/settings.ts";

/** The View with its defaults filled in, as the API gives it, so that setting it brings this screen back. */
export function wholeView({ state, windows }: { state: State; windows: Windows }): View {
  const { scene, view, layout } = state;
  if (!scene.lead) return structuredClone(view);
  const [set] = scene.channelSets.values();
  const [camera, contrast] = [cameraOf(state), contrastOf(scene, view)];
  // Where images keep their own looks, filling in the first one's would impose them on all.
  const shared = set && contrast === "shared" ? looksOfSet(scene, view, set.image) : undefined;
  const whole: View = {
    ...{ images: {}, layout: {}, table: null, system: null, opacity: 1 },
    ...{ plane: null, projection: null, depthCenter: null, playback: null },
    ...view,
    mode: view.mode ?? "plane",
    volume: volumeSettingsOf(view),
    index: indexOf(state),
    camera: camera && { ...camera, cell: layout.cell },
    contrast,
    channels: shared?.map((look) => ({ name: look.name, ...settingsOf(look, windows) })) ?? view.channels,
    channelSets: pinnedSets(state, windows) ?? {},
    annotations: { items: {}, visible: true, ...view.annotations },
    labels: { layers: {}, highlight: null, ...view.labels, visible: areLabelsOn(scene, view) },
  };
  return JSON.parse(JSON.stringify(whole));
}
