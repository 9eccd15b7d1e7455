import { Component, type ReactNode, Suspense } from "react";
import { messageOf } from "../../model/problem.ts";
import type { Session } from "../../view/session.ts";
import { useSession } from "../context.ts";

class Boundary extends Component<{ session: Session; children: ReactNode }, { failed: boolean }> {
  override state = { failed: false };

  static getDerivedStateFromError() {
    return { failed: true };
  }

  override componentDidCatch(error: unknown): void {
    const message = `A part of the interface could not be shown (${messageOf(error)}). Reload the page; its address keeps your view.`;
    this.props.session.notify({ severity: "error", code: "interface", message });
  }

  override render() {
    return this.state.failed ? null : this.props.children;
  }
}

/** Holds a part that loads on first use. If it fails, as it does offline, the rest of the interface stays. */
export function Lazy({ children }: { children: ReactNode }) {
  return (
    <Boundary session={useSession()}>
      <Suspense>{children}</Suspense>
    </Boundary>
  );
}
