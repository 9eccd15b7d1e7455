import type { Session } from "../../view/session.ts";
import { throttle } from "../../view/throttle.ts";

/** Safari refuses more than a hundred changes to the history in thirty seconds. */
const WRITE_MS = 320;

/** Keeps the address bar and the session in step, both ways. Returns a function that writes without delay. */
export function syncAddress(session: Session): () => void {
  let written = location.href;
  let isNewPlace = false;
  // Entries of the history that were reached from one link share a mark. Back among them keeps the annotations.
  let mark: unknown = history.state ?? Math.random();
  const write = throttle(() => {
    // An address that the user has just entered is about to be followed, and must not be written over.
    // Nor must one that has failed, which may work on another try.
    if (location.href !== written || session.opener.isFollowing || session.opener.hasFailedAddress) return;
    const { link } = session;
    // A frame shares the history of its host page, whose Back button it must not take over.
    const push = isNewPlace && parent === window && link !== written;
    isNewPlace = false;
    if (link === written && history.state === mark) return;
    try {
      history[push ? "pushState" : "replaceState"](mark, "", link);
      written = location.href;
    } catch {
      // A sandboxed frame may not touch its history; the link is still to be had from the share dialog and the API.
    }
  }, WRITE_MS);

  session.store.subscribe((state, before) => {
    // A pasted link ends its opening with a revision, and so does a measurement that the link carries.
    if (state.view !== before.view || state.scene !== before.scene || state.revision !== before.revision) write();
    if (state.revision !== before.revision) {
      const { lead, root } = state.scene;
      document.title = lead ? `${root.name} · Coverslip` : "Coverslip";
    }
  });
  session.onLeavePlace = () => {
    write.now();
    isNewPlace = true;
  };
  addEventListener("popstate", () => {
    written = location.href;
    isNewPlace = false;
    const kept = history.state === mark ? { annotations: session.state.view.annotations } : {};
    mark = history.state ?? Math.random();
    void session.opener.follow(location.href, kept);
  });
  return write.now;
}
