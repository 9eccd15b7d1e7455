import { ChevronDown, ChevronRight, Eye, EyeOff, TriangleAlert } from "lucide-react";
import { useMemo, useState } from "react";
import { count } from "../../model/text.ts";
import { editImage } from "../../view/channels/channel-edits.ts";
import { isLayer, ownLayerOf } from "../../view/layout/layers.ts";
import type { Layout } from "../../view/layout/layout.ts";
import { shownMembers } from "../../view/layout/members.ts";
import { goTo } from "../../view/navigation/places.ts";
import { trailOf } from "../../view/navigation/trail.ts";
import type { Entry } from "../../view/scene/entry.ts";
import { useDerived, useFields, useSession } from "../context.ts";
import { LayerControls } from "./LayerControls.tsx";

const ROW_PX = 28;
const ROWS_IN_VIEW = 10;
/** Rows are made only this far around those in view, so the length of the list costs nothing. */
const SPARE_ROWS = 6;

/** The tree as rows. An overlay lists its topmost member first. */
function rowsOf(layout: Layout, group: Entry, unfolded: ReadonlySet<Entry>): Entry[] {
  const members = shownMembers(group, layout.options, group === layout.principal);
  if (layout.arrangementOf(group) === "overlay") members.reverse();
  return unfolded.size === 0
    ? members
    : members.flatMap((entry) => (unfolded.has(entry) ? [entry, ...rowsOf(layout, entry, unfolded)] : entry));
}

export function MemberList({ group }: { group: Entry }) {
  const session = useSession();
  const { layout } = useFields("layout");
  const images = useDerived(({ view }) => view.images);
  const trail = useDerived(trailOf);
  const chosen = useDerived(({ editing }) => (editing && "entry" in editing ? editing.entry : undefined));
  const [unfolded, setUnfolded] = useState<ReadonlySet<Entry>>(new Set());
  const [firstRow, setFirstRow] = useState(0);
  const rows = useMemo(() => rowsOf(layout, group, unfolded), [layout, group, unfolded]);
  const layer = [chosen, rows[0]].find((entry) => entry && isLayer(layout, entry));
  const start = Math.max(0, Math.min(firstRow, rows.length - ROWS_IN_VIEW) - SPARE_ROWS);

  const toggle = (entry: Entry) =>
    setUnfolded(new Set(unfolded.has(entry) ? [...unfolded].filter((other) => other !== entry) : [...unfolded, entry]));
  const choose = (entry: Entry) =>
    isLayer(layout, entry) ? session.store.setState({ editing: { entry } }) : goTo(session, entry);
  return (
    <>
      <h2 className="caption list-title">{count(rows.filter(({ parent }) => parent === group).length, "member")}</h2>
      <div
        className="members"
        style={{ maxHeight: ROWS_IN_VIEW * ROW_PX }}
        onScroll={({ currentTarget }) => setFirstRow(Math.floor(currentTarget.scrollTop / ROW_PX))}
      >
        <ul aria-label="Members" style={{ height: rows.length * ROW_PX, paddingTop: start * ROW_PX }}>
          {rows.slice(start, start + ROWS_IN_VIEW + 2 * SPARE_ROWS).map((entry, i) => {
            const { visible } = ownLayerOf({ images }, entry);
            const isCurrent = entry === layer || trail.includes(entry);
            return (
              <li
                key={entry.key}
                aria-posinset={start + i + 1}
                aria-setsize={rows.length}
                data-current={isCurrent || undefined}
                style={{ height: ROW_PX, paddingLeft: 10 + 14 * (entry.lineage.length - group.lineage.length - 1) }}
              >
                {isLayer(layout, entry) && (
                  <button
                    type="button"
                    className="icon-button small plain"
                    aria-label={`Show ${entry.name}`}
                    aria-pressed={visible}
                    onClick={() => editImage(session, entry, { visible: !visible })}
                  >
                    {visible ? <Eye /> : <EyeOff />}
                  </button>
                )}
                <button
                  type="button"
                  className="member clipped"
                  title={entry.failure?.message ?? entry.id}
                  aria-current={isCurrent}
                  onClick={() => choose(entry)}
                >
                  {entry.name}
                </button>
                {entry.failure && <TriangleAlert className="broken" aria-label="Could not be read" />}
                {entry.group && (
                  <button
                    type="button"
                    className="icon-button small"
                    aria-label={`Members of ${entry.name}`}
                    aria-expanded={unfolded.has(entry)}
                    onClick={() => toggle(entry)}
                  >
                    {unfolded.has(entry) ? <ChevronDown /> : <ChevronRight />}
                  </button>
                )}
              </li>
            );
          })}
        </ul>
      </div>
      {layer && <LayerControls entry={layer} />}
    </>
  );
}
