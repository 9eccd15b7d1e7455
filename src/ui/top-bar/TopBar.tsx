import { CircleHelp, Download, FolderOpen, Link, PanelRight } from "lucide-react";
import { lazy, useEffect, useState } from "react";
import { useDerived, useSession } from "../context.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { Lazy } from "../controls/Lazy.tsx";
import { Search } from "../groups/Search.tsx";
import { isSpokenFor, togglePanel } from "../page/keys.ts";
import { Breadcrumb } from "./Breadcrumb.tsx";
import { UndoRedo } from "./UndoRedo.tsx";

const DIALOGS = {
  open: lazy(() => import("../dialogs/OpenDialog.tsx")),
  share: lazy(() => import("../dialogs/ShareDialog.tsx")),
  export: lazy(() => import("../export/ExportDialog.tsx")),
  help: lazy(() => import("../dialogs/HelpDialog.tsx")),
};

export function TopBar({ panelOpen }: { panelOpen: boolean }) {
  const session = useSession();
  const hasImage = useDerived(({ scene }) => scene.lead !== undefined);
  const searchable = useDerived(({ layout: { principal } }) =>
    principal.group && principal.group.kind !== "well" ? principal : undefined,
  );
  const [dialog, setDialog] = useState<keyof typeof DIALOGS>();
  const Dialog = dialog && DIALOGS[dialog];

  useEffect(() => {
    const onKey = (event: KeyboardEvent) => event.key === "?" && !isSpokenFor(event) && setDialog("help");
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);

  return (
    <header className="top-bar">
      <IconButton label="Coverslip home" onClick={() => void session.open([])}>
        <img src="icon.svg" alt="" width={22} height={22} />
      </IconButton>
      <Breadcrumb />
      {searchable && <Search group={searchable} />}
      <UndoRedo />
      <IconButton label="Open another image" onClick={() => setDialog("open")}>
        <FolderOpen />
      </IconButton>
      <IconButton label="Export" disabled={!hasImage} onClick={() => setDialog("export")}>
        <Download />
      </IconButton>
      <IconButton className="wide-only" label="Help and shortcuts" shortcut="?" onClick={() => setDialog("help")}>
        <CircleHelp />
      </IconButton>
      <button
        type="button"
        className="button share"
        aria-label="Share"
        disabled={!hasImage}
        onClick={() => setDialog("share")}
      >
        <Link />
        <span>Share</span>
      </button>
      <IconButton
        label="Side panel"
        shortcut="P"
        disabled={!hasImage}
        aria-pressed={panelOpen && hasImage}
        onClick={() => togglePanel(session)}
      >
        <PanelRight />
      </IconButton>
      <Lazy key={dialog}>{Dialog && <Dialog onClose={() => setDialog(undefined)} />}</Lazy>
    </header>
  );
}
