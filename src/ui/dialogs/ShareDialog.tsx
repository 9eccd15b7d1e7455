import { useRef, useState } from "react";
import { isTableInLink } from "../../view/plate-map-source.ts";
import { useSession } from "../context.ts";
import { Dialog } from "../controls/Dialog.tsx";

export default function ShareDialog({ onClose }: { onClose(): void }) {
  const { link, state } = useSession();
  const field = useRef<HTMLInputElement>(null);
  const [status, setStatus] = useState("Whoever opens it sees this view, if they can reach the data.");
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(link);
      setStatus("The link is copied.");
    } catch {
      field.current?.select();
      setStatus("This page may not use the clipboard. The link is selected: copy it with the keyboard.");
    }
  };
  return (
    <Dialog title="Share this view" onClose={onClose}>
      <div className="source-form">
        <input
          ref={field}
          className="field"
          aria-label="Link"
          readOnly
          value={link}
          onFocus={({ target }) => target.select()}
        />
        <button type="button" className="button primary" onClick={copy}>
          Copy link
        </button>
      </div>
      <p className="note" role="status">
        {status}
      </p>
      {!isTableInLink(state.view) && (
        <p className="caution">
          The dropped table is too large for the link, which keeps only its filter. To share the table, put it online
          and link it.
        </p>
      )}
      {state.scene.sources.some((source) => source.startsWith("local:")) && (
        <p className="caution">
          The data is on this computer, and is not in the link. Whoever opens the link is asked to drop the same files.
        </p>
      )}
    </Dialog>
  );
}
