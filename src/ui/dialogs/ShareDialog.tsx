import { Download } from "lucide-react";
import { useId, useRef, useState } from "react";
import { addressWith, fragmentIn } from "../../view/links/parameters.ts";
import { cautionsFor } from "../../view/links/reach.ts";
import { VIEW_FILE_ENDING, writeViewFile } from "../../view/links/view-file.ts";
import { useSession } from "../context.ts";
import { Dialog } from "../controls/Dialog.tsx";
import { baseNameOf, download } from "../page/download.ts";

function escapeAttribute(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll('"', "&quot;").replaceAll("<", "&lt;");
}

function Copyable({
  label,
  text,
  about,
  isPrimary,
}: {
  label: string;
  text: string;
  about: string;
  isPrimary?: boolean;
}) {
  const [id, field] = [useId(), useRef<HTMLInputElement>(null)];
  const [status, setStatus] = useState(about);
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(text);
      setStatus("Copied.");
    } catch {
      // Pages on plain HTTP, and frames, have only the older way.
      field.current?.select();
      setStatus(
        document.execCommand("copy")
          ? "Copied."
          : "This page may not use the clipboard. The text is selected: copy it with the keyboard.",
      );
    }
  };
  return (
    <div className="copyable">
      <label className="caption" htmlFor={id}>
        {label}
      </label>
      <div className="source-form">
        <input
          ref={field}
          id={id}
          className="field"
          readOnly
          value={text}
          onFocus={({ target }) => target.setSelectionRange(0, text.length, "backward")}
        />
        <button
          type="button"
          className={isPrimary ? "button primary" : "button"}
          aria-label={`Copy ${label.toLowerCase()}`}
          onClick={copy}
        >
          Copy
        </button>
      </div>
      <p className="note" role="status">
        {status}
      </p>
    </div>
  );
}

export default function ShareDialog({ onClose }: { onClose(): void }) {
  const session = useSession();
  const { link, state } = session;
  const [src, title] = [addressWith(link, state.scene.sources, fragmentIn(link), "minimal"), state.scene.root.name].map(
    escapeAttribute,
  );
  const snippet = `<iframe src="${src}" title="${title}" width="800" height="600" style="border: 0; max-width: 100%" allow="fullscreen" loading="lazy"></iframe>`;
  const save = () =>
    download(new Blob([writeViewFile(session)], { type: "application/json" }), baseNameOf(session) + VIEW_FILE_ENDING);
  return (
    <Dialog title="Share this view" onClose={onClose}>
      <Copyable
        label="Link"
        text={link}
        about="Whoever opens it sees this view, if they can reach the data."
        isPrimary
      />
      {cautionsFor(session).map((caution) => (
        <p key={caution} className="caution">
          {caution}
        </p>
      ))}
      <Copyable label="Embed code" text={snippet} about="An iframe, for a paper or a portal." />
      <div className="pickers">
        <p className="note">Or keep the view as a file. To open it, drop it on the viewer or give its URL.</p>
        <button type="button" className="button" onClick={save}>
          <Download />
          Save view
        </button>
      </div>
    </Dialog>
  );
}
