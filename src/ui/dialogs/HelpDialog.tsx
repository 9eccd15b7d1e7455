import { Dialog } from "../controls/Dialog.tsx";
import { SHORTCUTS } from "../page/keys.ts";

const GESTURES = [
  ["Drag", "Pan; in 3D, turn (with Shift, pan)"],
  ["Wheel or pinch", "Zoom"],
  ["Click", "Go into a well, field or member; highlight a labelled object"],
  ["Double-click", "Zoom in; with Shift, out"],
  ["Shift + wheel", "Move through the planes"],
];

export default function HelpDialog({ onClose }: { onClose(): void }) {
  return (
    <Dialog title="Shortcuts" onClose={onClose}>
      <h3 className="caption">Mouse and touch</h3>
      <dl className="shortcuts">
        {GESTURES.map(([gesture, does]) => (
          <div key={gesture}>
            <dt>{gesture}</dt>
            <dd>{does}</dd>
          </div>
        ))}
      </dl>
      <h3 className="caption">Keyboard</h3>
      <dl className="shortcuts">
        {[
          ...SHORTCUTS,
          { shown: ["←", "↑", "↓", "→"], does: "In 3D, turn; with Shift, pan" },
          { shown: ["Ctrl or ⌘", "Z"], does: "Undo; with Shift, redo" },
          { shown: ["Enter"], does: "Under Measure: set a point at the cursor, which the arrows move" },
          { shown: ["V"], does: "Under Measure: choose the next vertex for the arrows to move" },
          { shown: ["Del"], does: "Under Measure: delete the vertex or the annotation" },
          { shown: ["/"], does: "Go to a well or member by name" },
          { shown: ["?"], does: "This list" },
        ].map(({ shown, does }) => (
          <div key={does}>
            <dt>
              {shown.map((key) => (
                <kbd key={key}>{key}</kbd>
              ))}
            </dt>
            <dd>{does}</dd>
          </div>
        ))}
      </dl>
      <p className="note">
        Coverslip is under the MIT licence, and is built with{" "}
        <a href="licenses.txt" target="_blank" rel="noopener">
          other open-source software
        </a>
        .
      </p>
    </Dialog>
  );
}
