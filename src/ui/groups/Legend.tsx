import { range } from "../../model/numbers.ts";
import { formatNumber } from "../../model/units.ts";
import type { Column } from "../../view/plate-map/plate-map.ts";
import type { TableFilter } from "../../view/view.ts";
import { NumberInput } from "../controls/NumberInput.tsx";
import { categoryColor, scaleColor } from "./column-colors.ts";

const MOST_CATEGORIES = 300;

interface Props {
  column: Column;
  filter: TableFilter | undefined;
  onFilter(filter: TableFilter | undefined): void;
}

/** The colours of a column. It is also the column's filter: tick categories, or type a range. */
export function Legend({ column, filter, onFilter }: Props) {
  if (column.kind === "number") {
    const [min, max] = [filter?.min ?? column.min, filter?.max ?? column.max];
    return (
      <div className="legend-scale">
        <i style={{ background: `linear-gradient(to right, ${range(9).map((i) => scaleColor(i / 8))})` }} />
        <span>{formatNumber(column.min)}</span>
        <span>{column.logarithmic ? "logarithmic" : ""}</span>
        <span>{formatNumber(column.max)}</span>
        <NumberInput
          label={`Least ${column.name}`}
          text={formatNumber(min, 8)}
          onCommit={(next) => onFilter({ column: column.name, min: next, max })}
        />
        <span>show from, to</span>
        <NumberInput
          label={`Greatest ${column.name}`}
          text={formatNumber(max, 8)}
          onCommit={(next) => onFilter({ column: column.name, min, max: next })}
        />
      </div>
    );
  }
  const chosen = filter?.values ?? [];
  const toggle = (category: string) => {
    const values = chosen.includes(category) ? chosen.filter((other) => other !== category) : [...chosen, category];
    onFilter(values.length > 0 ? { column: column.name, values } : undefined);
  };
  return (
    <ul className="legend" aria-label={`Legend of ${column.name}`}>
      {column.categories.slice(0, MOST_CATEGORIES).map((category, position) => (
        <li key={category}>
          <label>
            <i style={{ borderColor: categoryColor(position) }} />
            <span className="clipped">{category}</span>
            <input
              type="checkbox"
              title="Show only these"
              checked={chosen.includes(category)}
              onChange={() => toggle(category)}
            />
          </label>
        </li>
      ))}
      {column.categories.length > MOST_CATEGORIES && (
        <li className="note">And {column.categories.length - MOST_CATEGORIES} more.</li>
      )}
    </ul>
  );
}
