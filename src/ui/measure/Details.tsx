import { Trash2 } from "lucide-react";
import { type KeyboardEvent, useEffect, useRef, useState } from "react";
import { NEW_TEXT } from "../../view/annotations/editor.ts";
import { DEFAULT_COLOR, removeAnnotations, replaceAnnotation, titleOf } from "../../view/annotations/items.ts";
import { formatSize, sizesOf } from "../../view/annotations/sizes.ts";
import type { Annotation } from "../../view/view.ts";
import { useSession } from "../context.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { Switch } from "../controls/Switch.tsx";
import { Fact } from "./Fact.tsx";
import { focusCanvas } from "./keys.ts";
import { useTarget } from "./use-measurement.ts";
import { Values } from "./Values.tsx";
import { Vertices } from "./Vertices.tsx";

interface Props {
  id: string;
  annotation: Annotation;
}

function Name({ id, annotation }: Props) {
  const session = useSession();
  const field = useRef<HTMLInputElement>(null);
  const isText = annotation.kind === "text";
  const [isNew] = useState(isText && annotation.name === NEW_TEXT);
  useEffect(() => {
    if (!isNew) return;
    // The click that set the text gives the canvas the focus, on a touch screen only after the finger has lifted.
    const timer = setTimeout(() => [field.current?.focus(), field.current?.select()], 60);
    return () => clearTimeout(timer);
  }, [isNew]);
  const leave = (event: KeyboardEvent) => {
    if ((event.key !== "Enter" && event.key !== "Escape") || event.nativeEvent.isComposing) return;
    event.preventDefault();
    focusCanvas();
  };
  const rename = (name: string) => {
    const { name: _, ...unnamed } = annotation;
    replaceAnnotation(session, id, name === "" ? unnamed : { ...annotation, name });
  };
  return (
    <input
      ref={field}
      className="field"
      aria-label={isText ? "Text" : "Name"}
      autoComplete="off"
      placeholder={titleOf([id, { ...annotation, name: undefined }])}
      value={annotation.name ?? ""}
      onChange={({ target }) => rename(target.value)}
      onKeyDown={leave}
    />
  );
}

/** All about the selected annotation. */
export function Details({ id, annotation }: Props) {
  const session = useSession();
  const { target, fault } = useTarget(annotation);
  const change = (next: Partial<Annotation>) => replaceAnnotation(session, id, { ...annotation, ...next });
  const remove = () => {
    removeAnnotations(session, [id]);
    focusCanvas();
  };
  const spread = (axis: string, isEverywhere: boolean) => {
    const { [axis]: _, ...others } = annotation.index ?? {};
    change({ index: isEverywhere ? others : { ...others, [axis]: target?.index[axis] ?? 0 } });
  };
  return (
    <section className="section tight ruled" aria-label="Selected annotation">
      <div className="measure-row">
        <input
          type="color"
          className="measure-color"
          aria-label="Colour"
          value={annotation.color ?? DEFAULT_COLOR}
          onChange={(event) => change({ color: event.target.value })}
        />
        <Name id={id} annotation={annotation} />
        <IconButton label="Delete" shortcut="Del" onClick={remove}>
          <Trash2 />
        </IconButton>
      </div>
      {fault && <p className="caution">{fault}</p>}
      {target && (
        <>
          <dl className="facts">
            {annotation.class && <Fact name="class">{annotation.class}</Fact>}
            {!session.state.scene.isLone && <Fact name="image">{target.entry.id || target.entry.name}</Fact>}
            {annotation.kind === "point" && annotation.points.length > 1 && (
              <Fact name="points">{annotation.points.length}</Fact>
            )}
            {sizesOf(annotation, target.ruler).map((size) => (
              <Fact key={size.name} name={size.name}>
                {formatSize(size)}
              </Fact>
            ))}
          </dl>
          {annotation.kind !== "text" && <Values target={target} title={titleOf([id, annotation])} />}
          <details className="measure-place">
            <summary>Position</summary>
            <Vertices id={id} annotation={annotation} image={target.image} />
            {Object.keys(target.index).map((axis) => (
              <Switch
                key={axis}
                label={`On every ${axis}`}
                checked={!Object.hasOwn(annotation.index ?? {}, axis)}
                onChange={(isEverywhere) => spread(axis, isEverywhere)}
              />
            ))}
          </details>
        </>
      )}
    </section>
  );
}
