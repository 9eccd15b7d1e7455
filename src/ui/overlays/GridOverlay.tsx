import { intersect, type Rect, rectAt, sizeOf } from "../../model/geometry.ts";
import { clamp } from "../../model/numbers.ts";
import { targetAt } from "../../view/navigation/places.ts";
import { useDerived, useFields } from "../context.ts";
import { memberColors } from "../groups/column-colors.ts";
import { gridMarks } from "./grid-marks.ts";
import { pathOf, useProjection } from "./use-projection.ts";

function grow({ left, top, right, bottom }: Rect, by: number): Rect {
  return { left: left - by, top: top - by, right: right + by, bottom: bottom + by };
}

/** Outlines the member that a click would go into. */
function Target() {
  const { onScreen } = useProjection();
  const rect = useDerived((state) =>
    state.pointer && !state.glide ? targetAt(state, state.pointer)?.rect : undefined,
  );
  const outline = rect && onScreen(rect);
  return outline && <path className="target" d={pathOf([grow(outline, 1)])} />;
}

/** The cells, headings and captions of plates and galleries, and the plate map's colours. */
export default function GridOverlay() {
  const { layout, toScreen, canvas } = useProjection();
  const colorOf = memberColors(
    useFields("plateMap").plateMap,
    useDerived(({ view }) => view.table?.colorBy),
  );
  if (!toScreen) return null;
  const { cells, vacant, headings, captions } = gridMarks(layout, toScreen, canvas);
  const around = grow(rectAt([0, 0], canvas), 16);
  const outline = (rects: Rect[], by: number) => pathOf(rects.map((rect) => intersect(grow(rect, by), around)));
  const colored = new Map<string, Rect[]>();
  for (const { entry, rect } of cells) {
    const color = colorOf(entry);
    if (color)
      colored
        .set(color, colored.get(color) ?? [])
        .get(color)
        ?.push(rect);
  }
  const strokeOf = ([first]: Rect[]) => clamp(first ? sizeOf(first)[0] / 36 : 1, 1.25, 4);
  return (
    <>
      <svg className="marks" aria-hidden="true">
        <path className="vacant" d={outline(vacant, 0)} />
        <path
          className="cell"
          d={outline(
            cells.map(({ rect }) => rect),
            0.5,
          )}
        />
        {[...colored].map(([color, rects]) => (
          <path
            key={color}
            fill="none"
            stroke={color}
            strokeWidth={strokeOf(rects)}
            d={outline(rects, strokeOf(rects) / 2 - 0.5)}
          />
        ))}
        <Target />
      </svg>
      {captions.map(({ key, text, at, width }) => (
        <span key={key} className="member-caption clipped" style={{ width, translate: `${at[0]}px ${at[1]}px` }}>
          {text}
        </span>
      ))}
      {headings.map(({ key, text, at }) => (
        <span
          key={key}
          className="heading"
          style={{ transform: `translate(${Math.round(at[0])}px, ${Math.round(at[1])}px)` }}
        >
          {text}
        </span>
      ))}
    </>
  );
}
