/** The values of a template, with Python's arithmetic and its two ways to format. */

/** A list is a tuple, which serves only to fill a format. */
export type Value = number | string | Value[];

const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "//": (a, b) => Math.floor(a / b),
  "%": (a, b) => ((a % b) + b) % b,
  "**": (a, b) => a ** b,
};

/** `spec` is such as "d", "s" or "03d". */
function formatOne(value: Value | undefined, spec: string): string {
  const [match, zeros, width = "", type] = spec.match(/^(0?)(\d{0,2})([dis]?)$/) ?? [];
  if (match === undefined) throw new Error(`the format "${spec}" is not supported`);
  if (value === undefined) throw new Error("a format lacks a value");
  const isNumber = typeof value === "number";
  if (!isNumber && (width || (type && type !== "s"))) throw new Error(`"${value}" is not a number`);
  const text = String(isNumber && type && type !== "s" ? Math.trunc(value) : value);
  const sign = zeros && text.startsWith("-") ? "-" : "";
  return sign + text.slice(sign.length).padStart(Number(width) - sign.length, zeros ? "0" : " ");
}

/** `"%03d" % values` */
export function percentFormat(format: string, values: Value[]): string {
  let next = 0;
  return format.replace(/%([^a-z%]*[a-z%])/gi, (_, spec) => (spec === "%" ? "%" : formatOne(values[next++], spec)));
}

/** `"{:03d}".format(*values)` */
export function braceFormat(format: string, values: Value[]): string {
  let next = 0;
  return format.replace(/\{([^:}]*):?([^}]*)\}/g, (_, position, spec) =>
    formatOne(values[position ? Number(position) : next++], spec),
  );
}

export function operate(operator: string, a: Value, b: Value): Value {
  if (operator === "~" || (operator === "+" && typeof a === "string" && typeof b === "string")) return `${a}${b}`;
  if (operator === "%" && typeof a === "string") return percentFormat(a, Array.isArray(b) ? b : [b]);
  const result = typeof a === "number" && typeof b === "number" ? ARITHMETIC[operator]?.(a, b) : undefined;
  if (result !== undefined && Math.abs(result) <= Number.MAX_SAFE_INTEGER) return result;
  throw new Error(`${JSON.stringify(a)} ${operator} ${JSON.stringify(b)} cannot be worked out`);
}
