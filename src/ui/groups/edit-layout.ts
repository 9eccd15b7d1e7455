import { reveal } from "../../view/navigation/reveal.ts";
import { trailOf } from "../../view/navigation/trail.ts";
import type { Session } from "../../view/session.ts";
import type { LayoutOptions } from "../../view/view.ts";

/** Members move when the layout changes, so the camera starts afresh: on the same well if it was on one. */
export function editLayout(session: Session, change: LayoutOptions): void {
  const well = trailOf(session.state).find(({ group, parent }) => parent && group?.kind === "well");
  session.setView({ layout: { ...session.state.view.layout, ...change }, camera: null });
  if (well) void reveal(session, well, 0.1);
}
