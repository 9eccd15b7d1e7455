import { useSyncExternalStore } from "react";

function onResize(notify: () => void): () => void {
  addEventListener("resize", notify);
  return () => removeEventListener("resize", notify);
}

export function useWindowWidth(): number {
  return useSyncExternalStore(onResize, () => innerWidth);
}
