import { range } from "../../model/numbers.ts";
import { shownMembers } from "../../view/layout/members.ts";
import type { Entry } from "../../view/scene/entry.ts";
import { useFields, useSession } from "../context.ts";
import { Select } from "../controls/Select.tsx";
import { editLayout } from "./edit-layout.ts";

const ALL = "";

/** Narrows the wells of a plate, or a lone well, to one field or one acquisition. */
export function FieldControls({ group }: { group: Entry }) {
  const session = useSession();
  const { field, acquisition } = useFields("layout").layout.options;
  const wells = group.group?.kind === "well" ? [group] : group.children;
  const fields = wells.reduce((most, well) => Math.max(most, shownMembers(well, { acquisition }, false).length), 0);
  const used = new Set(wells.flatMap(({ children }) => children.flatMap(({ member }) => member.acquisition ?? [])));
  const acquisitions = new Map([...used].map((id) => [id, `Acquisition ${id}`]));
  for (const { id, name } of group.group?.acquisitions ?? []) acquisitions.set(id, name);
  return (
    <>
      {acquisitions.size > 1 && (
        <Select
          label="Acquisition"
          value={acquisition ?? ALL}
          options={[[ALL, "All"], ...acquisitions]}
          onChange={(id) =>
            editLayout(session, {
              acquisition: id === ALL ? undefined : id,
              orAnyAcquisition: undefined,
              field: undefined,
            })
          }
        />
      )}
      {(fields > 1 || field !== undefined) && (
        <Select
          label="Fields"
          value={field === undefined ? ALL : String(field)}
          options={[[ALL, "All"], ...range(fields).map((i) => [String(i), `Field ${i + 1}`] as const)]}
          onChange={(position) => editLayout(session, { field: position === ALL ? undefined : Number(position) })}
        />
      )}
    </>
  );
}
