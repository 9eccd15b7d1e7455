import { ArrowDown, ArrowUp } from "lucide-react";
import { editImage } from "../../view/channels/channel-edits.ts";
import { ownLayerOf } from "../../view/layout/layers.ts";
import { shownMembers } from "../../view/layout/members.ts";
import type { Entry } from "../../view/scene/entry.ts";
import { useDerived, useSession } from "../context.ts";
import { Choice } from "../controls/Choice.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { Opacity } from "../controls/Opacity.tsx";

const BLENDS = [
  ["normal", "Covers"],
  ["additive", "Adds light"],
] as const;

/** How one member of an overlay lies on the others. */
export function LayerControls({ entry }: { entry: Entry }) {
  const session = useSession();
  const { opacity, blend } = useDerived(({ view }) => ownLayerOf(view, entry));
  const canMove = useDerived(({ layout }) => entry.parent === layout.principal);
  const move = (by: number) => {
    const { layout, view } = session.state;
    const keys = shownMembers(layout.principal, { mode: "overlay", order: view.layout?.order }, true).map(
      ({ key }) => key,
    );
    const from = keys.indexOf(entry.key);
    const order = keys.toSpliced(from, 1).toSpliced(Math.max(0, from + by), 0, entry.key);
    session.setView({ layout: { ...view.layout, order } });
  };
  return (
    <div className="section ruled tight">
      <div className="setting">
        <strong className="clipped">{entry.name}</strong>
        {canMove && (
          <span className="unbroken">
            <IconButton label="Bring forward" className="small" onClick={() => move(1)}>
              <ArrowUp />
            </IconButton>
            <IconButton label="Send backward" className="small" onClick={() => move(-1)}>
              <ArrowDown />
            </IconButton>
          </span>
        )}
      </div>
      <Choice
        label={`Blending of ${entry.name}`}
        value={blend}
        options={BLENDS}
        onChange={(next) => editImage(session, entry, { blend: next })}
      />
      <Opacity of={entry.name} value={opacity} onChange={(next) => editImage(session, entry, { opacity: next })} />
    </div>
  );
}
