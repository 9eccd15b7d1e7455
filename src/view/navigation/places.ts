/** Going from place to place in a plate or collection. Each move glides, and Back undoes it. */

import { centerOf, type Point } from "../../model/geometry.ts";
import type { Layout, Site } from "../layout/layout.ts";
import { shownMembers } from "../layout/members.ts";
import { isAside } from "../layout/orthogonal.ts";
import type { Entry } from "../scene/entry.ts";
import type { Session } from "../session.ts";
import { cameraOf, type Sight } from "../state.ts";
import { cameraOn, screenToWorld, zoomOf } from "./camera.ts";
import { reveal } from "./reveal.ts";
import { trailOf } from "./trail.ts";

const MARGIN = 0.1;
/** Arrow keys go to a neighbour until the zoom is this many times that of the fitted member; then they pan. */
const STEPPING_ZOOM = 1.6;

export function goTo(session: Session, entry: Entry): void {
  const before = session.state;
  const from = before.glide ?? cameraOf(before);
  session.onLeavePlace();
  if (before.layout.principal.lineage.includes(entry)) session.setView({ camera: null });
  else void reveal(session, entry, MARGIN);
  session.store.setState({
    glide: session.state.layout.key === before.layout.key ? from : undefined,
    editing: undefined,
  });
}

/** The member that a click at a point of the canvas would go into. */
export function targetAt(sight: Sight, point: Point): Site | undefined {
  const { layout, canvas } = sight;
  const camera = cameraOf(sight);
  if (!camera || isAside(sight, point)) return undefined;
  const trail = trailOf(sight);
  const sites = layout.sitesAt(screenToWorld(camera, canvas, point));
  return sites.find(
    ({ entry }) => entry.parent && !trail.includes(entry) && layout.arrangementOf(entry.parent) === "grid",
  );
}

/** The trail without members that are the only one of their group, which are no place of their own. */
function placesOf(sight: Sight): Entry[] {
  const { layout } = sight;
  const below = trailOf(sight).slice(layout.principal.lineage.length);
  return [
    layout.principal,
    ...below.filter(({ parent }, i) => i === 0 || (parent && layout.arranged(parent).slots.length > 1)),
  ];
}

export function goUp(session: Session): void {
  const places = placesOf(session.state);
  const above = places.at(-2) ?? (session.state.view.camera ? places[0] : undefined);
  if (above) goTo(session, above);
}

/** The nearest sibling in a direction, preferring those in line. */
function neighbourOf(layout: Layout, entry: Entry, [right, down]: Point): Entry | undefined {
  const sites = entry.parent ? layout.membersOf(entry.parent) : [];
  const own = sites.find((site) => site.entry === entry)?.rect;
  if (!own) return undefined;
  const [x, y] = centerOf(own);
  const least = 0.3 * Math.abs(right * (own.right - own.left) + down * (own.bottom - own.top));
  let best: { entry: Entry; cost: number } | undefined;
  for (const { entry: other, rect } of sites) {
    const [otherX, otherY] = rect ? centerOf(rect) : [x, y];
    const ahead = (otherX - x) * right + (otherY - y) * down;
    const cost = ahead + 1000 * Math.abs((otherX - x) * down + (otherY - y) * right);
    if (ahead > least && (!best || cost < best.cost)) best = { entry: other, cost };
  }
  return best?.entry;
}

/** The member before or after the one shown by a group that shows one at a time. */
export function stepMember(session: Session, by: number): void {
  const { layout } = session.state;
  const members = shownMembers(layout.principal, layout.options, true);
  const shown = layout.arranged(layout.principal).slots[0]?.entry;
  const next = shown && members[members.indexOf(shown) + by];
  if (next) goTo(session, next);
}

/** Moves to a neighbouring well, field or member. Returns false where an arrow key should pan instead. */
export function stepPlace(session: Session, direction: Point): boolean {
  const { state } = session;
  const { layout, canvas, view } = state;
  const [camera, places] = [cameraOf(state), placesOf(state)];
  const here = places.at(-1);
  const rect = here && layout.locate(here)?.rect;
  const arrangement = layout.arrangementOf(layout.principal);
  if (!camera || !rect || (arrangement !== "grid" && arrangement !== "single")) return false;
  if (places.length === 1) {
    const first = view.camera ? undefined : layout.arranged(here).slots[0]?.entry;
    if (first) goTo(session, first);
    return first !== undefined;
  }
  if (zoomOf(camera, canvas) > STEPPING_ZOOM * zoomOf(cameraOn(rect), canvas)) return false;
  if (arrangement === "single" && places.length === 2) stepMember(session, direction[0] + direction[1]);
  else {
    const [inner, outer] = [here, places.length > 2 ? places.at(-2) : undefined].map(
      (entry) => entry && neighbourOf(layout, entry, direction),
    );
    // Past the last field of a well comes the same field of the next.
    const position = here.parent?.children.indexOf(here) ?? 0;
    const next = inner ?? outer?.children[position] ?? outer;
    if (next) goTo(session, next);
  }
  return true;
}
