import { ChevronLeft, ChevronRight, Minus, Plus } from "lucide-react";
import { namesOnPlane } from "../../model/facing.ts";
import { centerOf } from "../../model/geometry.ts";
import { type Image, pixelBounds } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { boundsOf } from "../../model/shapes.ts";
import { formatNumber } from "../../model/units.ts";
import { editorOf } from "../../view/annotations/editor.ts";
import { canGrow, handlesOf, movedBy, withHandleAfter, withoutHandle } from "../../view/annotations/handles.ts";
import { replaceAnnotation } from "../../view/annotations/items.ts";
import type { Annotation } from "../../view/view.ts";
import { useSession } from "../context.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { NumberInput } from "../controls/NumberInput.tsx";
import { useWork } from "./use-work.ts";

/** Moves an annotation or a vertex by its coordinates, which needs neither a drag nor a steady hand. */
export function Vertices({ id, annotation, image }: { id: string; annotation: Annotation; image: Image }) {
  const session = useSession();
  const editor = editorOf(session);
  const handle = useWork((work) => work.handle);
  const handles = handlesOf(annotation);
  const point = handles[handle ?? -1] ?? centerOf(boundsOf(annotation));
  const replace = (next: Annotation | undefined) => next && replaceAnnotation(session, id, next);
  const moveTo = (axis: number, at: number) =>
    replace(movedBy(annotation, handle, axis === 0 ? [at - point[0], 0] : [0, at - point[1]], pixelBounds(image)));
  const smaller = handle === undefined ? undefined : withoutHandle(annotation, handle);
  return (
    <>
      {handles.length > 1 && (
        <div className="measure-row">
          <IconButton
            label="Previous vertex"
            shortcut="Shift V"
            className="small"
            onClick={() => editor.stepHandle(-1)}
          >
            <ChevronLeft />
          </IconButton>
          <IconButton label="Next vertex" shortcut="V" className="small" onClick={() => editor.stepHandle(1)}>
            <ChevronRight />
          </IconButton>
          <span role="status">{handle === undefined ? "Centre" : `Vertex ${handle + 1} of ${handles.length}`}</span>
          {canGrow(annotation) && (
            <>
              <IconButton
                label="Add a vertex"
                className="small"
                onClick={() => replace(withHandleAfter(annotation, handle ?? 0))}
              >
                <Plus />
              </IconButton>
              <IconButton
                label="Remove this vertex"
                className="small"
                disabled={!smaller}
                onClick={() => replace(smaller)}
              >
                <Minus />
              </IconButton>
            </>
          )}
        </div>
      )}
      <div className="measure-row note">
        {namesOnPlane(image).map((name, axis) => (
          <span key={name} className="measure-row">
            {name}
            <NumberInput
              label={`${name} in pixels`}
              text={formatNumber(nth(point, axis), 8)}
              onCommit={(at) => moveTo(axis, at)}
            />
            px
          </span>
        ))}
      </div>
    </>
  );
}
