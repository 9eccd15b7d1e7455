import { memo } from "react";
import { type Affine, mapRect } from "../../model/geometry.ts";
import type { Layout } from "../../view/layout/layout.ts";
import { pathOf } from "./use-projection.ts";

/** Past this many, members are too small on the map to be told apart. */
const MOST_MEMBERS = 4000;

function Members({ layout, worldToMap }: { layout: Layout; worldToMap: Affine }) {
  const { principal, bounds } = layout;
  const rects =
    layout.arranged(principal).slots.length > MOST_MEMBERS
      ? [bounds]
      : layout.membersOf(principal).map(({ rect }) => rect);
  return (
    <svg className="marks" aria-hidden="true">
      <path fill="#5b6675" d={pathOf(rects.map((rect) => rect && mapRect(worldToMap, rect)))} />
    </svg>
  );
}

/** The members of a plate or collection, as plain cells. It is not drawn again while only the camera moves. */
export const GroupMap = memo(Members, (a, b) => a.layout === b.layout && `${a.worldToMap}` === `${b.worldToMap}`);
