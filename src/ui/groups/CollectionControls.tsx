import { ChevronLeft, ChevronRight } from "lucide-react";
import { useMemo } from "react";
import { stepMember } from "../../view/navigation/places.ts";
import { trailOf } from "../../view/navigation/trail.ts";
import type { Entry } from "../../view/scene/entry.ts";
import { useFields, useSession } from "../context.ts";
import { Choice } from "../controls/Choice.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { NumberInput } from "../controls/NumberInput.tsx";
import { Select } from "../controls/Select.tsx";
import { editLayout } from "./edit-layout.ts";

const MODES = [
  ["grid", "Grid"],
  ["overlay", "Overlay"],
  ["single", "One at a time"],
] as const;

export function CollectionControls({ group }: { group: Entry }) {
  const session = useSession();
  const { layout } = useFields("layout");
  const { subset = "", search = "", sort = "" } = layout.options;
  const [mode] = MODES.find(([name]) => name === layout.arrangementOf(group)) ?? MODES[0];
  const subsets = group.group?.subsets ?? [];
  const properties = useMemo(
    () => [...new Set(group.children.flatMap(({ member }) => Object.keys(member.properties ?? {})))],
    [group],
  );

  const changeMode = (next: typeof mode) => {
    const inView = trailOf(session.state).find(({ parent }) => parent === group);
    const chosen =
      next === "single" && inView ? { ...layout.options.chosen, [group.key]: inView.key } : layout.options.chosen;
    editLayout(session, { mode: next, chosen });
  };
  return (
    <>
      <Choice label="Layout" value={mode} options={MODES} onChange={changeMode} />
      {mode === "grid" && (
        <div className="setting">
          <span>Columns</span>
          <NumberInput
            label="Columns"
            className="short"
            text={String(layout.arranged(group).grid?.columns ?? 1)}
            onCommit={(columns) =>
              editLayout(session, {
                columns: columns >= 1 ? Math.min(Math.round(columns), group.children.length) : undefined,
              })
            }
          />
        </div>
      )}
      {mode === "single" && (
        <div className="setting">
          <span>Member</span>
          <span>
            <IconButton label="Previous member" shortcut="←" onClick={() => stepMember(session, -1)}>
              <ChevronLeft />
            </IconButton>
            <IconButton label="Next member" shortcut="→" onClick={() => stepMember(session, 1)}>
              <ChevronRight />
            </IconButton>
          </span>
        </div>
      )}
      {subsets.length > 0 && (
        <Select
          label="Group"
          value={subset}
          options={[["", "All"], ...subsets.map(({ name }) => [name, name] as const)]}
          onChange={(name) => editLayout(session, { subset: name || undefined })}
        />
      )}
      {mode !== "overlay" && (
        <Select
          label="Order"
          value={sort}
          options={[
            ["", "As listed"],
            ...[...new Set(["name", ...properties])].map((name) => [name, `By ${name}`] as const),
          ]}
          onChange={(name) => editLayout(session, { sort: name || undefined })}
        />
      )}
      <input
        type="search"
        className="field"
        aria-label="Filter members"
        placeholder="Filter by name or property"
        value={search}
        onChange={({ target }) => editLayout(session, { search: target.value || undefined })}
      />
    </>
  );
}
