/** When React's part of the page appears. Building and painting it takes the cores and the GPU that the picture needs. */

import { once } from "../../model/once.ts";
import { sourcesIn } from "../../view/links/parameters.ts";
import { problemsOf } from "../../view/state.ts";
import { pause } from "../../view/throttle.ts";
import type { Services } from "../context.ts";

/** How long the controls wait for a picture whose metadata has come quickly. */
const PICTURE_FIRST_MS = 600;

const load = once(() => import("../mount.tsx"));

/** Gives a function that resolves once the controls, if they are to be seen, have their size for the present state. */
export function showControls(services: Services, surfaceReady: () => Promise<void>): () => Promise<void> {
  const { session, director } = services;
  const mount = async () => (await load()).mount(services);
  let shown: ReturnType<typeof mount> | undefined;
  const show = () => {
    shown ??= mount();
  };

  async function afterQuickPicture() {
    load().catch(() => {});
    await surfaceReady();
    if (session.state.scene.isReady) await Promise.race([director.idle(), pause(PICTURE_FIRST_MS)]);
    return mount();
  }

  if (session.state.chrome === "none") {
    // There is nothing for React to show until something goes wrong, but by then the network may be gone.
    session.store.subscribe((state) => shown || (problemsOf(state).length > 0 && show()));
    void surfaceReady()
      .then(() => director.idle())
      .then(show);
  } else if (sourcesIn(location.href).length > 0) shown = afterQuickPicture();
  else show();
  return async () => (await shown)?.flush();
}
