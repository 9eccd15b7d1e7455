import { Circle, CircleDot, MousePointer2, Pentagon, Slash, Square, Type } from "lucide-react";
import type { MouseEvent } from "react";
import { fitsItsKind } from "../../model/shape-kinds.ts";
import { editorOf, type ToolName } from "../../view/annotations/editor.ts";
import { titleOfKind } from "../../view/annotations/items.ts";
import { useDerived, useSession } from "../context.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { focusCanvas, middleOf } from "./keys.ts";
import { useWork } from "./use-work.ts";

const TOOLS = [
  ["select", MousePointer2, "Choose a shape to draw, or click one on the image."],
  ["point", CircleDot, "Click to mark a point."],
  ["line", Slash, "Drag, or click both ends."],
  ["rectangle", Square, "Drag, or click two opposite corners."],
  ["ellipse", Circle, "Drag, or click two opposite corners."],
  ["polygon", Pentagon, "Click each vertex, then the first or the last again."],
  ["text", Type, "Click where the text begins."],
] as const;

const HINTS = {
  selected: "Drag it or a handle. Arrow keys move it too, and V goes from vertex to vertex.",
  keyboard: "Arrow keys move the cursor, finely with Shift. Enter sets a point, and twice ends a polygon.",
  volume: "Annotations are drawn on planes. Leave the 3D view to see them.",
};

export function Tools() {
  const session = useSession();
  const editor = editorOf(session);
  const isVolume = useDerived(({ view }) => view.mode === "volume");
  const { tool, hint, canFinish, isDrawing } = useWork(({ tool, cursor, selected, draft }) => ({
    tool,
    hint: cursor ? HINTS.keyboard : tool === "select" && selected !== undefined ? HINTS.selected : undefined,
    isDrawing: draft?.kind === "polygon",
    canFinish: draft !== undefined && fitsItsKind(draft),
  }));
  const choose = (name: ToolName, { detail }: MouseEvent) => {
    const isByKeyboard = detail === 0 && name !== "select";
    editor.choose(name, isByKeyboard ? middleOf(session) : undefined);
    if (isByKeyboard) focusCanvas();
  };
  return (
    <div className="section tight measure-tools">
      <fieldset aria-label="Tools" disabled={isVolume}>
        {TOOLS.map(([name, Icon]) => (
          <IconButton
            key={name}
            label={titleOfKind(name)}
            aria-pressed={name === tool}
            onClick={(event) => choose(name, event)}
          >
            <Icon />
          </IconButton>
        ))}
      </fieldset>
      <p className="note" role="status">
        {isVolume ? HINTS.volume : (hint ?? TOOLS.find(([name]) => name === tool)?.[2])}
      </p>
      {isDrawing && (
        <div className="measure-row">
          <button type="button" className="button primary" disabled={!canFinish} onClick={() => editor.finish()}>
            Finish
          </button>
          <button type="button" className="button" onClick={() => editor.remove()}>
            Take back a vertex
          </button>
        </div>
      )}
    </div>
  );
}
