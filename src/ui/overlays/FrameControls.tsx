import { ExternalLink, Maximize2, Minimize2 } from "lucide-react";
import { type SyntheticEvent, useSyncExternalStore } from "react";
import { addressWith, fragmentIn } from "../../view/links/parameters.ts";
import { useDerived, useSession } from "../context.ts";
import { IconButton } from "../controls/IconButton.tsx";

function watchFullScreen(onChange: () => void): () => void {
  document.addEventListener("fullscreenchange", onChange);
  return () => document.removeEventListener("fullscreenchange", onChange);
}

/** The ways out of a small frame. */
export default function FrameControls() {
  const session = useSession();
  const sources = useDerived(({ scene }) => scene.sources);
  const isFull = useSyncExternalStore(watchFullScreen, () => Boolean(document.fullscreenElement));
  const toggle = () => void (isFull ? document.exitFullscreen() : document.body.requestFullscreen()).catch(() => {});
  const fullViewer = () => addressWith(session.link, sources, fragmentIn(session.link), "full");
  // The address is made when the link is about to be used, and not on every move of the camera.
  const refresh = ({ currentTarget }: SyntheticEvent<HTMLAnchorElement>) => {
    currentTarget.href = fullViewer();
  };
  return (
    <>
      <div className="chip frame-controls">
        <IconButton
          label={
            isFull
              ? "Leave full screen"
              : document.fullscreenEnabled
                ? "Full screen"
                : "Full screen is not allowed here"
          }
          side="bottom"
          disabled={!document.fullscreenEnabled}
          onClick={toggle}
        >
          {isFull ? <Minimize2 /> : <Maximize2 />}
        </IconButton>
        <a
          className="icon-button"
          href={fullViewer()}
          target="_blank"
          rel="noopener"
          aria-label="Open in a new tab"
          title="Open in a new tab"
          onPointerDown={refresh}
          onFocus={refresh}
          onClick={refresh}
        >
          <ExternalLink />
        </a>
      </div>
      <p className="chip scroll-hint" aria-hidden>
        Click the image to zoom and pan
      </p>
    </>
  );
}
