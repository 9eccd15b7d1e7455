import { Popover } from "@base-ui/react/popover";
import { ChevronDown, Eye, EyeOff } from "lucide-react";
import { memo } from "react";
import type { Window } from "../../model/image.ts";
import { type ChannelScope, editChannel } from "../../view/channels/channel-edits.ts";
import type { Look } from "../../view/channels/looks.ts";
import type { ChannelChange } from "../../view/view.ts";
import { useSession } from "../context.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { Contrast } from "./Contrast.tsx";
import { swatchOf } from "./gradient.ts";
import { TintEditor } from "./TintEditor.tsx";

interface Props {
  scope: ChannelScope;
  look: Look;
  window: Window | undefined;
  /** Absent for an image's only channel. */
  isSolo: boolean | undefined;
  onSolo(channel: number): void;
}

function Row({ scope, look, window, isSolo, onSolo }: Props) {
  const session = useSession();
  const { name, visible, gamma, invert } = look;
  const edit = (change: ChannelChange) => editChannel(session, scope, look.channel, change);
  const notes = [gamma !== 1 && `γ ${gamma}`, invert && "inverted"].filter(Boolean).join(" · ");
  return (
    <li className="channel" data-hidden={!visible || undefined}>
      <div className="channel-head">
        <IconButton
          label={`Show ${name}`}
          className="small plain"
          aria-pressed={visible}
          onClick={() => edit({ visible: !visible })}
        >
          {visible ? <Eye /> : <EyeOff />}
        </IconButton>
        <span className="channel-name" title={name}>
          {name}
        </span>
        {notes && <span className="channel-notes">{notes}</span>}
        {isSolo !== undefined && (
          <button
            type="button"
            className="button quiet"
            aria-label={`Solo ${name}`}
            aria-pressed={isSolo}
            onClick={() => onSolo(look.channel)}
          >
            Solo
          </button>
        )}
        <Popover.Root>
          <Popover.Trigger
            className="tint-button"
            title="Colour, gamma and inversion"
            aria-label={`Colour, gamma and inversion of ${name}`}
          >
            <i style={{ background: swatchOf(look) }} />
            <ChevronDown />
          </Popover.Trigger>
          <Popover.Portal>
            <Popover.Positioner side="bottom" align="end" sideOffset={6} className="floating">
              <Popover.Popup className="popover" aria-label={`Colour of ${name}`}>
                <TintEditor tint={look} onChange={edit} />
              </Popover.Popup>
            </Popover.Positioner>
          </Popover.Portal>
        </Popover.Root>
      </div>
      {visible &&
        (window ? <Contrast scope={scope} look={look} window={window} /> : <div className="contrast-pending" />)}
    </li>
  );
}

/** Looks are made anew for each View, so rows are compared by value: a drag renders one row, not sixty. */
export const ChannelRow = memo(Row, (a, b) => {
  const text = ({ look, window, isSolo }: Props) => JSON.stringify([look, window, isSolo]);
  return (
    a.scope.image === b.scope.image && a.scope.entry === b.scope.entry && a.onSolo === b.onSolo && text(a) === text(b)
  );
});
