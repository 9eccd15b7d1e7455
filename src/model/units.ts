/** Physical units, as files name them and as people read them. */

interface Unit {
  quantity: "length" | "time";
  symbol: string;
  /** In metres or seconds. */
  size: number;
}

const PREFIXES: [name: string, symbol: string, power: number][] = [
  ["yocto", "y", -24],
  ["zepto", "z", -21],
  ["atto", "a", -18],
  ["femto", "f", -15],
  ["pico", "p", -12],
  ["nano", "n", -9],
  ["micro", "µ", -6],
  ["milli", "m", -3],
  ["centi", "c", -2],
  ["deci", "d", -1],
  ["", "", 0],
  ["hecto", "h", 2],
  ["kilo", "k", 3],
  ["mega", "M", 6],
  ["giga", "G", 9],
  ["tera", "T", 12],
  ["peta", "P", 15],
  ["exa", "E", 18],
  ["zetta", "Z", 21],
  ["yotta", "Y", 24],
];

const UNITS = new Map<string, Unit>();
/** The first name given to each symbol. */
const NAMES = new Map<string, string | undefined>();

function define(quantity: Unit["quantity"], symbol: string, size: number, ...names: string[]): void {
  for (const name of [symbol, ...names]) UNITS.set(name, { quantity, symbol, size });
  if (!NAMES.has(symbol)) NAMES.set(symbol, names[0]);
}

for (const [prefix, symbol, power] of PREFIXES) {
  define("length", `${symbol}m`, Number(`1e${power}`), `${prefix}meter`, `${prefix}metre`);
  define("time", `${symbol}s`, Number(`1e${power}`), `${prefix}second`, `${symbol}sec`);
}
define("length", "µm", 1e-6, "um", "μm", "micron");
define("length", "Å", 1e-10, "angstrom", "ångström");
define("length", "in", 0.0254, "inch", "inches");
define("length", "ft", 0.3048, "foot", "feet");
define("length", "yd", 0.9144, "yard");
define("length", "mi", 1609.344, "mile");
define("length", "pc", 3.0857e16, "parsec");
define("time", "µs", 1e-6, "us", "μs");
define("time", "min", 60, "minute");
define("time", "h", 3600, "hour", "hr");
define("time", "d", 86400, "day");

function lookUp(name: string | undefined): Unit | undefined {
  if (name === undefined) return undefined;
  const lower = name.toLowerCase();
  return UNITS.get(name) ?? UNITS.get(lower) ?? (lower.length > 3 ? UNITS.get(lower.replace(/s$/, "")) : undefined);
}

/** Whether a unit says nothing about physical size. */
export function isUncalibrated(unit: string | undefined): boolean {
  return unit === undefined || /^(|px|pixels?|voxels?|unit|index)$/i.test(unit);
}

/** The factor that turns a number in one unit into the other; 1 where that cannot be known. */
export function conversion(from: string | undefined, to: string | undefined): number {
  const [a, b] = [lookUp(from), lookUp(to)];
  return a && b && a.quantity === b.quantity ? a.size / b.size : 1;
}

/** Whether two units measure the same thing. */
export function areComparable(a: string | undefined, b: string | undefined): boolean {
  return !isUncalibrated(a) && (lookUp(a)?.quantity ?? a) === (lookUp(b)?.quantity ?? b);
}

/** An unknown unit is shown as written. */
export function symbolOf(unit: string): string {
  return lookUp(unit)?.symbol ?? unit;
}

/** A unit's name in OME-Zarr, such as "micrometer" for "um". An unknown one stays as written. */
export function standardName(unit: string): string {
  const symbol = lookUp(unit)?.symbol;
  return (symbol && NAMES.get(symbol)) ?? unit;
}

const READABLE = { length: ["pm", "nm", "µm", "mm", "m", "km"], time: ["ns", "µs", "ms", "s", "min", "h"] };

/** The everyday unit in which this magnitude reads as a small number above 1. */
export function readableUnit(magnitude: number, unit: string): string {
  const known = lookUp(unit);
  if (!known || magnitude === 0) return symbolOf(unit);
  const fits = (candidate: string) => Math.abs(magnitude) * conversion(unit, candidate) >= 1 - 1e-9;
  return READABLE[known.quantity].findLast(fits) ?? known.symbol;
}

export function formatNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value) || Number.isSafeInteger(value)) return String(value);
  const size = Math.abs(value);
  if (size < 1e-4 || size >= 1e15) return value.toExponential(digits - 1).replace(/\.?0+e/, "e");
  return String(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

/** A number as a person types it. Commas group thousands where they can, as in "65,535", and else stand for the point. */
export function parseNumber(text: string): number | undefined {
  const bare = text.replace(/\s/g, "").replace("−", "-");
  const isGrouped = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(bare);
  const value = Number(isGrouped ? bare.replaceAll(",", "") : bare.replace(",", "."));
  return bare !== "" && Number.isFinite(value) ? value : undefined;
}

/** A position along an axis, with just the digits that tell one step from the next. */
export function formatPosition(value: number, step: number, unit: string): string {
  const shown = Math.abs(step) < 0.01 || Math.abs(step) >= 1e4 ? readableUnit(step * 10, unit) : symbolOf(unit);
  const factor = conversion(unit, shown);
  const size = Math.abs(step * factor);
  const most = Math.min(12, Math.max(0, 1 - Math.floor(Math.log10(size))));
  const exact = [0, 1].find((places) => places < most && Math.abs(Number(size.toFixed(places)) - size) < 1e-9 * size);
  const origin = Math.abs(Number((value * factor).toFixed(exact)) - value * factor) < 1e-3 * size;
  return `${(value * factor).toFixed(origin ? (exact ?? most) : most)} ${shown}`;
}

export function formatBytes(bytes: number): string {
  const power = Math.min(5, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${formatNumber(bytes / 1000 ** power, 3)} ${["bytes", "kB", "MB", "GB", "TB", "PB"][power]}`;
}
