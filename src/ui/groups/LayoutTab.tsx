import { useDerived, useFields, useSession } from "../context.ts";
import { Select } from "../controls/Select.tsx";
import { Switch } from "../controls/Switch.tsx";
import { CollectionControls } from "./CollectionControls.tsx";
import { editLayout } from "./edit-layout.ts";
import { FieldControls } from "./FieldControls.tsx";
import { MemberList } from "./MemberList.tsx";
import { PlateGrid } from "./PlateGrid.tsx";
import { TableSection } from "./TableSection.tsx";

export default function LayoutTab() {
  const session = useSession();
  const { layout } = useFields("layout");
  const { principal, options } = layout;
  const hasMosaic = useDerived(({ scene }) => scene.hasMosaic);
  const kind = principal.group?.kind;
  const isCollection = kind === "collection" || kind === "labels";
  return (
    <>
      <div className="section tight">
        {hasMosaic && (
          <Switch
            label="Stitch the tiles"
            checked={layout.scene.reading.tiles !== "apart"}
            onChange={(isStitched) => session.setView({ tiles: isStitched ? null : "apart" })}
          />
        )}
        {principal.lineage.map(({ key, parent }) =>
          parent && parent.children.length > 1 ? (
            <Select
              key={key}
              label="Show"
              value={key}
              options={parent.children.map((entry) => [entry.key, entry.name] as const)}
              onChange={(chosen) => editLayout(session, { chosen: { ...options.chosen, [parent.key]: chosen } })}
            />
          ) : null,
        )}
        {kind === "plate" && <PlateGrid plate={principal} />}
        {(kind === "plate" || kind === "well") && <FieldControls group={principal} />}
        {isCollection && <CollectionControls group={principal} />}
      </div>
      {(isCollection || kind === "well") && <MemberList key={principal.key} group={principal} />}
      {(isCollection || kind === "plate") && <TableSection isPlate={kind === "plate"} />}
    </>
  );
}
