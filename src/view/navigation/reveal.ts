import { editImage } from "../channels/channel-edits.ts";
import { editLabels, labelLookOf } from "../channels/labels.ts";
import { isHidden } from "../layout/layers.ts";
import { shownMembers } from "../layout/members.ts";
import { type Entry, KNOWN } from "../scene/entry.ts";
import type { Session } from "../session.ts";
import type { LayoutOptions } from "../view.ts";
import { frame } from "./navigation.ts";

/** Layout options under which an entry is shown: it is chosen where one is shown at a time, and no filter hides it. */
function optionsShowing({ state }: Session, entry: Entry): LayoutOptions {
  let options = state.view.layout ?? {};
  for (const member of entry.lineage) {
    const { parent } = member;
    if (!parent) continue;
    const arrangement = state.layout.arrangementOf(parent);
    if (arrangement === "single" || arrangement === "choice") {
      options = { ...options, chosen: { ...options.chosen, [parent.key]: member.key } };
    }
    if (shownMembers(parent, options, parent === state.layout.principal).includes(member)) continue;
    const { field, acquisition, search, subset, only, ...rest } = options;
    options = parent.group?.kind === "well" ? { ...rest, search, subset, only } : { ...rest, field, acquisition };
  }
  return options;
}

/** Brings an entry into the layout if need be, and makes it fill the canvas but for the margin. */
export async function reveal(session: Session, target: Entry, margin = 0): Promise<void> {
  const entry = target.annotated ?? target;
  if (entry !== target) session.setView({ labels: { visible: true } });
  if (!labelLookOf(session.state.view, target.name).visible) editLabels(session, target.name, { visible: true });
  for (const layer of entry.lineage) {
    if (isHidden(session.state.layout, session.state.view, layer)) editImage(session, layer, { visible: true });
  }
  const { scene } = session.state;
  const show = () => {
    const { view } = session.state;
    const layout = optionsShowing(session, entry);
    if (JSON.stringify(layout) !== JSON.stringify(view.layout ?? {})) session.setView({ layout, camera: null });
    if (view.table?.filters && !session.state.layout.locate(entry))
      session.setView({ table: { ...view.table, filters: [] } });
    const site = session.state.layout.locate(entry);
    if (site) frame(session, site, margin);
  };
  show();
  // An overlay inside a cell is fitted to all its layers, so each one's place depends on the others.
  const { layout } = session.state;
  const layers = entry.lineage.flatMap((above) =>
    above !== layout.principal && layout.arrangementOf(above) === "overlay" ? above.children : [],
  );
  const unread = [entry, ...layers].filter(({ known }) => known < KNOWN.glanced);
  if (unread.length === 0) return;
  const { camera } = session.state.view;
  await session.track(Promise.all(unread.map((member) => scene.read(member, KNOWN.glanced))));
  // What was read may have another size than was guessed, but the user may have moved on meanwhile.
  if (session.state.scene === scene && session.state.view.camera === camera) session.history.unrecorded(show);
}
