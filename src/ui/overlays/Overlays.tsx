import { lazy } from "react";
import { useDerived } from "../context.ts";
import { Lazy } from "../controls/Lazy.tsx";
import { CostQuestion } from "./CostQuestion.tsx";
import { Failures } from "./Failures.tsx";
import { Notices } from "./Notices.tsx";
import { OpenFailure } from "./OpenFailure.tsx";
import { Orientation } from "./Orientation.tsx";
import { Overview } from "./Overview.tsx";
import { Readout } from "./Readout.tsx";
import { ScaleBar } from "./ScaleBar.tsx";
import { Status } from "./Status.tsx";
import { ZoomControls } from "./ZoomControls.tsx";

const FrameControls = lazy(() => import("./FrameControls.tsx"));
const GridOverlay = lazy(() => import("./GridOverlay.tsx"));

/** What is written over the canvas. With `ui=none`, that is only what has gone wrong. */
export function Overlays() {
  const { chrome, isReady, hasImage, isGroup } = useDerived(({ chrome, scene, layout }) => ({
    chrome,
    isGroup: layout.principal.group !== undefined,
    isReady: scene.isReady,
    hasImage: scene.lead !== undefined,
  }));
  if (isReady && !hasImage) return <OpenFailure />;
  return (
    <>
      <Lazy>{chrome !== "none" && isGroup && <GridOverlay />}</Lazy>
      <Failures />
      {chrome !== "none" && <Status />}
      {chrome !== "none" && hasImage && (
        <>
          <Orientation />
          <ZoomControls />
          <div className="corner-left">
            <Readout />
            <ScaleBar />
          </div>
          <Overview />
        </>
      )}
      <Lazy>{chrome === "minimal" && <FrameControls />}</Lazy>
      <CostQuestion />
      <Notices />
    </>
  );
}
