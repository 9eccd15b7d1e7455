import { Redo2, Undo2 } from "lucide-react";
import { useStore } from "zustand";
import { useSession } from "../context.ts";
import { IconButton } from "../controls/IconButton.tsx";

/** A button that is truly disabled would drop the focus at the last step. */
export function UndoRedo() {
  const { history } = useSession();
  const { past, future } = useStore(history.store);
  return (
    <>
      <IconButton label="Undo" shortcut="Ctrl+Z" aria-disabled={past.length === 0} onClick={() => history.undo()}>
        <Undo2 />
      </IconButton>
      <IconButton
        className="wide-only"
        label="Redo"
        shortcut="Ctrl+Shift+Z"
        aria-disabled={future.length === 0}
        onClick={() => history.redo()}
      >
        <Redo2 />
      </IconButton>
    </>
  );
}
