import { lazy } from "react";
import { useDerived } from "../context.ts";
import { Lazy } from "../controls/Lazy.tsx";
import { CostQuestion } from "./CostQuestion.tsx";
import { Failures } from "./Failures.tsx";
import { InMainPane } from "./InMainPane.tsx";
import { Notices } from "./Notices.tsx";
import { OpenFailure } from "./OpenFailure.tsx";
import { Orientation } from "./Orientation.tsx";
import { Overview } from "./Overview.tsx";
import { Readout } from "./Readout.tsx";
import { ScaleBar } from "./ScaleBar.tsx";
import { Status } from "./Status.tsx";
import { ZoomControls } from "./ZoomControls.tsx";

const FrameControls = lazy(() => import("./FrameControls.tsx"));
const Captions = lazy(() => import("./Captions.tsx"));
const GridOverlay = lazy(() => import("./GridOverlay.tsx"));
const VolumeOverlay = lazy(() => import("../volume/VolumeOverlay.tsx"));

/** What is written over the canvas. With `ui=none`, that is only what has gone wrong. */
export function Overlays() {
  const { chrome, isReady, hasImage, isGroup, isCaptioned } = useDerived(({ chrome, scene, layout, view }) => ({
    chrome,
    isGroup: layout.principal.group !== undefined,
    isCaptioned: view.mode === "orthogonal" || view.playback?.playing,
    isReady: scene.isReady,
    hasImage: scene.lead !== undefined,
  }));
  const isVolume = useDerived(({ view }) => view.mode === "volume");
  if (isReady && !hasImage) return <OpenFailure />;
  return (
    <>
      <Lazy>
        {chrome !== "none" && isGroup && !isVolume && (
          <InMainPane>
            <GridOverlay />
          </InMainPane>
        )}
      </Lazy>
      <Lazy>{isVolume && <VolumeOverlay />}</Lazy>
      <Failures />
      {chrome !== "none" && <Status />}
      <Lazy>{chrome !== "none" && hasImage && isCaptioned && <Captions />}</Lazy>
      {chrome !== "none" && hasImage && !isVolume && (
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
