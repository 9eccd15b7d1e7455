/** Joins the parts. The planner runs at once; the GPU's code and the interface each join in when they have loaded. */

import type { Viewer } from "./embed/contract.ts";
import { createViewer } from "./embed/viewer.ts";
import { Director } from "./render/director.ts";
import { syncAddress } from "./ui/page/address.ts";
import { followAnnotations } from "./ui/page/annotations.ts";
import { showControls } from "./ui/page/controls.ts";
import { attachDrops } from "./ui/page/drops.ts";
import { attachGestures } from "./ui/page/gestures.ts";
import { attachGlide } from "./ui/page/glide.ts";
import { attachKeys } from "./ui/page/keys.ts";
import { rememberSources } from "./ui/page/recents.ts";
import { guardScrolling } from "./ui/page/scroll-guard.ts";
import { Stage } from "./ui/page/stage.ts";
import { keepSurface } from "./ui/page/surface.ts";
import { attachVolumeSteering } from "./ui/page/volume-steering.ts";
import { followPlateMap } from "./view/plate-map/plate-map-source.ts";
import { Session } from "./view/session.ts";
import { problemsOf } from "./view/state.ts";
import type { Loader } from "./workers/loader.ts";

export function start(loader: Loader): Viewer {
  const stage = new Stage();
  const session = new Session(loader, location.href, stage.size);
  const director = new Director(session);
  followPlateMap(session);
  followAnnotations(session);
  void session.opener.follow(location.href);
  stage.attach(session);
  const flushAddress = syncAddress(session);
  guardScrolling(stage.element, session);
  attachGestures(stage.element, session);
  attachKeys(session);
  attachVolumeSteering(stage.element, session);
  attachGlide(session);
  attachDrops(session);
  rememberSources(session);
  addEventListener(
    "online",
    () => problemsOf(session.state).some(({ severity }) => severity === "error") && director.retry(),
  );

  const surfaceReady = keepSurface(session, director, stage);
  const controlsSettled = showControls({ session, director }, surfaceReady);
  const settled = async () => {
    await surfaceReady();
    await controlsSettled();
    stage.measure(session);
  };
  return createViewer(session, director, { settled, flushAddress });
}
