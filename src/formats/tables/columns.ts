export type Column =
  | { kind: "number"; values: (number | undefined)[]; min: number; max: number; logarithmic: boolean }
  | { kind: "category"; categories: string[] };

const MISSING = /^(|[-–—?.]|n\.?\/?a\.?|n\.?d\.?|[+-]?nan|[+-]?inf(inity)?|null|<na>|#(n\/a|nv|[a-z/0]+[!?]))$/i;
const NATURAL_ORDER = new Intl.Collator("en", { numeric: true });

/** A column takes the first notation that suits all its cells, so "1,250" is 1250 alone and 1.25 beside "0,5". */
const NOTATIONS = [notation(".", ","), notation(",", ".")];

/** Whether a cell is blank, or holds what programs write for no value: NA, NaN, #N/A, #DIV/0! and the like. */
export function isMissing(cell: string): boolean {
  return MISSING.test(cell.trim());
}

/** Missing cells have no value and no category. A percentage is the number as written: "50%" is 50. */
export function describeColumn(cells: string[]): Column {
  const present = [...new Set(cells)].filter((cell) => !isMissing(cell));
  const read = notationOf(present);
  if (!read) return { kind: "category", categories: sortCategories(present) };

  const sorted = Float64Array.from(new Set(present.map(read))).sort();
  return {
    kind: "number",
    values: cells.map((cell) => (isMissing(cell) ? undefined : read(cell))),
    min: sorted[0] ?? 0,
    max: sorted.at(-1) ?? 0,
    logarithmic: spansDecades(sorted),
  };
}

function notationOf(cells: string[]) {
  return NOTATIONS.find((read) => cells.length > 0 && cells.every((cell) => Number.isFinite(read(cell))));
}

/** Makes a reader of numbers, which gives NaN for any other text. */
function notation(point: string, thousands: string): (cell: string) => number {
  const gap = `[${thousands}\\s'’]`;
  const whole = `[1-9]\\d{0,2}(?:${gap}\\d{2})*(?:${gap}\\d{3})+|\\d*`;
  const pattern = new RegExp(`^([+-]?)(${whole})(?:[${point}](\\d*))?(e[+-]?\\d+)?\\s*%?$`, "i");
  return (cell) => {
    const [, sign, digits = "", fraction = "", exponent = ""] = pattern.exec(cell.trim().replace(/[−–]/g, "-")) ?? [];
    return Number(`${sign}${digits.replace(/\D/g, "")}.${fraction}${exponent}`);
  };
}

/** True of a dilution series: two decades or more, with its median nearer the middle of a logarithmic scale. */
function spansDecades(distinct: Float64Array): boolean {
  const positive = distinct.filter((value) => value > 0);
  const [low = 0, high = 0] = [positive[0], positive.at(-1)];
  if ((distinct[0] ?? 0) < 0 || positive.length < 3 || high < 99 * low) return false;
  const median = positive[(positive.length - 1) >> 1] ?? 0;
  const offCentre = (share: number) => Math.abs(share - 0.5);
  return offCentre(Math.log(median / low) / Math.log(high / low)) < offCentre((median - low) / (high - low));
}

/** Amounts in one unit go by size, since natural order alone puts "0.5 µM" before "0.25 µM". */
function sortCategories(categories: string[]): string[] {
  const unitOf = (category: string) => category.replace(/^[-−\d.,]+/, "");
  const amountOf = (category: string) => category.slice(0, category.length - unitOf(category).length);
  const read = new Set(categories.map(unitOf)).size === 1 && notationOf(categories.map(amountOf));
  return categories.sort(read ? (a, b) => read(amountOf(a)) - read(amountOf(b)) : NATURAL_ORDER.compare);
}
