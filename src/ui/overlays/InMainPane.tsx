import type { ReactNode } from "react";
import { splitOf } from "../../view/layout/panes.ts";
import { useDerived } from "../context.ts";

/** Keeps what is drawn in the world's coordinates off the side panes. */
export function InMainPane({ children }: { children: ReactNode }) {
  const clipPath = useDerived((state) => {
    const main = splitOf(state)?.main;
    return main && `inset(0 calc(100% - ${main.right}px) calc(100% - ${main.bottom}px) 0)`;
  });
  return (
    <div className="marks" style={{ clipPath }}>
      {children}
    </div>
  );
}
