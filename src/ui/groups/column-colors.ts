import { COLORMAP_STEPS, colormapTable } from "../../model/colormaps.ts";
import { clamp } from "../../model/numbers.ts";
import type { Column, PlateMap } from "../../view/plate-map/plate-map.ts";
import type { Entry } from "../../view/scene/entry.ts";

/** The palette of Okabe and Ito, which colour-blind eyes can tell apart, without its black. */
const CATEGORY_COLORS = ["#e69f00", "#56b4e9", "#009e73", "#f0e442", "#cc79a7", "#d55e00", "#0072b2", "#dddddd"];

export function categoryColor(position: number): string {
  return CATEGORY_COLORS[position] ?? `hsl(${(position * 137.5) % 360} 65% ${position % 2 ? 72 : 52}%)`;
}

/** Viridis without its darkest fifth, which would vanish on black. */
export function scaleColor(share: number): string {
  const at = 4 * Math.round((0.2 + 0.8 * clamp(share, 0, 1)) * (COLORMAP_STEPS - 1));
  return `rgb(${colormapTable("viridis")
    .subarray(at, at + 3)
    .join(" ")})`;
}

function colorsOf(column: Column): (string | undefined)[] {
  if (column.kind === "category") {
    const positions = new Map(column.categories.map((category, position) => [category, position]));
    return column.cells.map((cell) => (positions.has(cell) ? categoryColor(positions.get(cell) ?? 0) : undefined));
  }
  const { values, min, max, logarithmic } = column;
  // On a logarithmic scale a dose of zero lies one step below the least other.
  const least = values.reduce(
    (low: number, value) => (value !== undefined && value > 0 ? Math.min(low, value) : low),
    Infinity,
  );
  const scale = logarithmic
    ? (value: number) => Math.log(Math.max(value, min > 0 ? 0 : least / 3))
    : (value: number) => value;
  return values.map((value) =>
    value === undefined
      ? undefined
      : scaleColor(max > min ? (scale(value) - scale(min)) / (scale(max) - scale(min)) : 1),
  );
}

const cache = new WeakMap<Column, (string | undefined)[]>();

/** The chosen column, else the first. An empty name chooses none. */
export function coloringOf(plateMap: PlateMap | undefined, colorBy: string | undefined): Column | undefined {
  return colorBy === "" ? undefined : (plateMap?.column(colorBy) ?? plateMap?.columns[0]);
}

export function memberColors(
  plateMap: PlateMap | undefined,
  colorBy: string | undefined,
): (entry: Entry) => string | undefined {
  const column = coloringOf(plateMap, colorBy);
  if (!plateMap || !column) return () => undefined;
  const colors = cache.get(column) ?? colorsOf(column);
  cache.set(column, colors);
  return (entry) => colors[plateMap.rowOf(entry) ?? -1];
}
