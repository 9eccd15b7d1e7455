import { contrastOf, indexOf, looksOfSet } from "./looks.ts";
import type { Session } from "./session.ts";
import { cameraOf } from "./state.ts";
import type { View } from "./view.ts";

/** The View with its defaults filled in, as the API gives it. Setting it again changes nothing on screen. */
export function wholeView({ state, windows }: Session): View {
  const { scene, view, layout } = state;
  if (!scene.lead) return structuredClone(view);
  const [set] = scene.channelSets.values();
  const camera = cameraOf(state);
  // Where images keep their own looks, filling in the first one's would impose them on all.
  const shared = set && contrastOf(scene, view) === "shared";
  const channels = shared
    ? looksOfSet(scene, view, set.image).map((look) => {
        const { name, visible, color, colormap, invert, gamma } = look;
        return { name, visible, color, colormap, invert, gamma, window: windows.peek(look) };
      })
    : view.channels;
  const whole = { ...view, index: indexOf(scene, view), camera: camera && { ...camera, cell: layout.cell }, channels };
  return JSON.parse(JSON.stringify(whole));
}
