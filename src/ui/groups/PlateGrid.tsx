import type { MouseEvent } from "react";
import { range } from "../../model/numbers.ts";
import { goTo } from "../../view/navigation/places.ts";
import { trailOf } from "../../view/navigation/trail.ts";
import type { Entry } from "../../view/scene/entry.ts";
import { useDerived, useFields, useSession } from "../context.ts";
import { memberColors } from "./column-colors.ts";

const WIDTH_PX = 276;
const HEADING_PX = 16;
const LARGEST_WELL_PX = 26;

const circle = (row: number, column: number) => `M${column + 0.1} ${row + 0.5}a.4 .4 0 1 0 .8 0a.4 .4 0 1 0 -.8 0`;

/** The whole plate in small: which wells there are, and where the user is. A click goes to a well. */
export function PlateGrid({ plate }: { plate: Entry }) {
  const session = useSession();
  const { layout, plateMap } = useFields("layout", "plateMap");
  const colorOf = memberColors(
    plateMap,
    useDerived(({ view }) => view.table?.colorBy),
  );
  const current = useDerived((state) => trailOf(state).find(({ parent }) => parent === plate));
  const { rows = [], columns = [] } = plate.group ?? {};
  const pitch = Math.min(LARGEST_WELL_PX, (WIDTH_PX - HEADING_PX) / columns.length);
  const [margin, every] = [HEADING_PX / pitch, Math.ceil(14 / pitch)];

  const shown = new Set(layout.arranged(plate).slots.map(({ entry }) => entry));
  const paths = new Map<string, string>();
  for (const well of plate.children) {
    const color = well.failure ? "var(--error)" : shown.has(well) ? (colorOf(well) ?? "#8793a3") : "#39414c";
    if (well.member.cell) paths.set(color, (paths.get(color) ?? "") + circle(...well.member.cell));
  }
  const choose = ({ currentTarget, clientX, clientY }: MouseEvent) => {
    const { left, top } = currentTarget.getBoundingClientRect();
    const cell = [clientY - top, clientX - left].map((at) => Math.floor((at - HEADING_PX) / pitch));
    const well = plate.children.find(({ member }) => `${member.cell}` === `${cell}`);
    if (well) goTo(session, well);
  };
  const [width, height] = [columns.length + margin, rows.length + margin];
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: the arrow keys and the search box reach the same wells
    <svg
      className="plate-grid"
      role="img"
      aria-label="Map of the plate"
      width={width * pitch}
      height={height * pitch}
      viewBox={`${-margin} ${-margin} ${width} ${height}`}
      fontSize={9.5 / pitch}
      onClick={choose}
    >
      {columns.map(
        (name, i) =>
          i % every === 0 && (
            <text key={name} x={i + 0.5} y={-margin / 2}>
              {name}
            </text>
          ),
      )}
      {rows.map(
        (name, i) =>
          i % every === 0 && (
            <text key={name} x={-margin / 2} y={i + 0.5}>
              {name}
            </text>
          ),
      )}
      <path
        d={range(rows.length)
          .flatMap((row) => range(columns.length).map((column) => circle(row, column)))
          .join("")}
        fill="#20262e"
      />
      {[...paths].map(([color, path]) => (
        <path key={color} d={path} fill={color} />
      ))}
      {current?.member.cell && (
        <path d={circle(...current.member.cell)} fill="none" stroke="#fff" strokeWidth={2 / pitch} />
      )}
    </svg>
  );
}
