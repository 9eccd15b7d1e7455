import { Eye, EyeOff } from "lucide-react";
import { useMemo, useState } from "react";
import { count } from "../../model/text.ts";
import { editorOf } from "../../view/annotations/editor.ts";
import {
  DEFAULT_COLOR,
  goToAnnotation,
  itemsOf,
  removeAnnotations,
  titleOf,
  turnedFor,
} from "../../view/annotations/items.ts";
import { type Item, keyOf, leadsTo } from "../../view/annotations/sheets.ts";
import { formatSize, rulerOf, sizesOf } from "../../view/annotations/sizes.ts";
import type { Entry } from "../../view/scene/entry.ts";
import type { Scene } from "../../view/scene/scene.ts";
import { useDerived, useFields, useSession } from "../context.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { focusCanvas } from "./keys.ts";
import { useWork } from "./use-work.ts";

const PAGE = 50;
/** A list longer than this can be filtered. */
const SHORT = 12;

/** Among what is known or guessed, without reading anything. */
function knownEntry(from: Entry, key: string): Entry | undefined {
  if (from.key === key && from.image) return from;
  return from.children.flatMap((child) => (leadsTo(child.key, key) && knownEntry(child, key)) || [])[0];
}

/** Where it is and how large. */
function remarkOn(scene: Scene, [, annotation]: Item): string {
  const entry = knownEntry(scene.root, keyOf(scene, annotation));
  const image = entry?.image && turnedFor(annotation, entry.image);
  const [size] = image ? sizesOf(annotation, rulerOf(image)) : [];
  const planes = Object.entries(annotation.index ?? {}).map(([axis, at]) => `${axis} ${at + 1}`);
  const place = [!scene.isLone && annotation.image, annotation.plane?.join(""), ...planes].filter(Boolean).join(", ");
  return [place, size && formatSize(size)].filter(Boolean).join(" · ");
}

export function AnnotationList() {
  const session = useSession();
  const editor = editorOf(session);
  const { scene } = useFields("scene");
  const { items, visible } = useDerived(({ view }) => ({
    items: itemsOf(view),
    visible: view.annotations?.visible !== false,
  }));
  const selected = useWork((work) => work.selected);
  const [typed, setTyped] = useState("");
  const [most, setMost] = useState(PAGE);
  const all = useMemo(() => Object.entries(items), [items]);
  const filter = all.length > SHORT ? typed.trim().toLowerCase() : "";
  const found = useMemo(() => {
    const textOf = (item: Item) => `${titleOf(item)} ${item[1].class ?? ""} ${item[1].image ?? ""}`.toLowerCase();
    return filter === "" ? all : all.filter((item) => textOf(item).includes(filter));
  }, [all, filter]);

  const pick = ([id, annotation]: Item, isByKeyboard: boolean) => {
    editor.choose("select");
    editor.select(id);
    if (!visible) session.setView({ annotations: { visible: true } });
    void goToAnnotation(session, annotation);
    // Pressed again, it hands over to the canvas, where the arrow keys move it.
    if (isByKeyboard && id === selected) focusCanvas();
  };
  const removeFound = () => {
    removeAnnotations(
      session,
      found.map(([id]) => id),
    );
    setTyped("");
    focusCanvas();
  };
  return (
    <section className="measure-list" aria-label="Annotations">
      <div className="list-tools">
        <span className="note">
          {filter && `${found.length.toLocaleString("en")} of `}
          {count(all.length, "annotation")}
        </span>
        <button type="button" className="button quiet" disabled={found.length === 0} onClick={removeFound}>
          {filter ? "Delete these" : "Delete all"}
        </button>
        <IconButton
          label="Show annotations"
          className="small plain"
          aria-pressed={visible}
          onClick={() => session.setView({ annotations: { visible: !visible } })}
        >
          {visible ? <Eye /> : <EyeOff />}
        </IconButton>
      </div>
      {all.length > SHORT && (
        <input
          type="search"
          className="field"
          aria-label="Filter annotations"
          placeholder="Filter by name or class"
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
      )}
      <ul>
        {found.slice(0, most).map((item) => (
          <li key={item[0]}>
            <button
              type="button"
              aria-current={item[0] === selected}
              onClick={({ detail }) => pick(item, detail === 0)}
            >
              <i style={{ background: item[1].color ?? DEFAULT_COLOR }} />
              <span>{titleOf(item)}</span>
              <small>{remarkOn(scene, item)}</small>
            </button>
          </li>
        ))}
      </ul>
      {found.length > most && (
        <button type="button" className="button quiet" onClick={() => setMost(most + 4 * PAGE)}>
          Show more
        </button>
      )}
    </section>
  );
}
