import { useEffect } from "react";
import { countOf } from "../../view/annotations/carried.ts";
import { editorOf } from "../../view/annotations/editor.ts";
import { annotationOf } from "../../view/annotations/items.ts";
import { useDerived, useSession } from "../context.ts";
import { takeGestures } from "../page/gestures.ts";
import { AnnotationFiles } from "./AnnotationFiles.tsx";
import { AnnotationList } from "./AnnotationList.tsx";
import { Details } from "./Details.tsx";
import { takeKeys } from "./keys.ts";
import { attachLayer } from "./layer.ts";
import "./measure.css";
import { Tools } from "./Tools.tsx";
import { useWork } from "./use-work.ts";

function Selected({ id }: { id: string }) {
  // In a list, since an annotation that is only alike must count as another.
  const [annotation] = useDerived(({ view }) => [annotationOf(view, id)]);
  return annotation && <Details id={id} annotation={annotation} />;
}

/** The tools are out for as long as this tab is shown. */
export default function MeasureTab() {
  const session = useSession();
  const selected = useWork((work) => work.selected);
  const hasAny = useDerived(({ view }) => countOf(view.annotations) > 0);
  useEffect(() => {
    const editor = editorOf(session);
    attachLayer(session);
    editor.choose("select");
    const releases = [takeGestures(session, editor), takeKeys(session)];
    return () => {
      editor.choose(undefined);
      for (const release of releases) release();
    };
  }, [session]);
  return (
    <div className="measure">
      <Tools />
      {selected !== undefined && <Selected key={selected} id={selected} />}
      {hasAny && <AnnotationList />}
      <AnnotationFiles hasAny={hasAny} />
    </div>
  );
}
