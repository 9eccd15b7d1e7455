import { useDeferredValue, useEffect, useState } from "react";
import { createPortal } from "react-dom";
import { isPanelOpen } from "../view/state.ts";
import { AxisSliders } from "./axes/AxisSliders.tsx";
import { useDerived } from "./context.ts";
import { Landing } from "./opening/Landing.tsx";
import { Overlays } from "./overlays/Overlays.tsx";
import { Panel, type Tab } from "./panel/Panel.tsx";
import { TopBar } from "./top-bar/TopBar.tsx";
import { useWindowWidth } from "./use-window-width.ts";

/** Its parts are children of the page's grid, around the stage; the overlays go inside the stage. */
export function App({ overlays, onMounted }: { overlays: HTMLElement; onMounted(): void }) {
  // React puts what it has rendered on the page in one task, which for all the controls at once would be a long one.
  const isWhole = useDeferredValue(true, false);
  useEffect(() => {
    if (isWhole) onMounted();
  }, [isWhole, onMounted]);
  // The tab is kept here, so that it outlasts folding the panel and reading the scene again.
  const [tab, setTab] = useState<Tab>();
  const width = useWindowWidth();
  const { chrome, hasSource, hasImage, panelOpen } = useDerived((state) => ({
    chrome: state.chrome,
    hasSource: state.scene.sources.length > 0,
    hasImage: state.scene.lead !== undefined,
    panelOpen: isPanelOpen(state, width),
  }));
  if (!hasSource) return chrome === "none" ? null : <Landing />;
  return (
    <>
      {chrome === "full" && <TopBar panelOpen={panelOpen} />}
      {isWhole && panelOpen && hasImage && <Panel chosen={tab} onChoose={setTab} />}
      {chrome !== "none" && hasImage && <AxisSliders />}
      {createPortal(<Overlays />, overlays)}
    </>
  );
}
