import { type Entry, KNOWN } from "./entry.ts";
import { shownMembers } from "./members.ts";
import { frame } from "./navigation.ts";
import type { Session } from "./session.ts";
import type { LayoutOptions } from "./view.ts";

/** Layout options under which an entry is shown: it is chosen where one is shown at a time, and no filter hides it. */
function optionsShowing({ state }: Session, entry: Entry): LayoutOptions {
  let options = state.layout.options;
  for (const member of entry.lineage) {
    const { parent } = member;
    if (!parent) continue;
    const arrangement = state.layout.arrangementOf(parent);
    if (arrangement === "single" || arrangement === "choice") {
      options = { ...options, chosen: { ...options.chosen, [parent.key]: member.key } };
    }
    if (shownMembers(parent, options, parent === state.layout.principal).includes(member)) continue;
    const { field, acquisition, search, subset, ...rest } = options;
    options = parent.group?.kind === "well" ? { ...rest, search, subset } : { ...rest, field, acquisition };
  }
  return options;
}

/** Brings an entry into the layout if need be, and makes it fill the canvas but for the margin. */
export async function reveal(session: Session, entry: Entry, margin = 0): Promise<void> {
  const { scene } = session.state;
  const show = () => {
    const layout = optionsShowing(session, entry);
    if (layout !== session.state.layout.options) session.setView({ layout, camera: null });
    const site = session.state.layout.locate(entry);
    if (site) frame(session, site, margin);
  };
  show();
  if (entry.known >= KNOWN.glanced) return;
  const { camera } = session.state.view;
  await session.track(scene.read(entry, KNOWN.glanced));
  // What was read may have another size than was guessed, but the user may have moved on meanwhile.
  if (session.state.scene === scene && session.state.view.camera === camera) show();
}
