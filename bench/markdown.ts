/** Figures and tables as text. A figure that could not be measured is a dash. */

function unit(name: string, size: number, digits: number) {
  return (value: number | undefined) => (value === undefined ? "–" : `${(value / size).toFixed(digits)}${name}`);
}

export const seconds = unit(" s", 1000, 2);
export const milliseconds = unit(" ms", 1, 0);
export const kilobytes = unit(" KB", 1e3, 1);
export const megabytes = unit(" MB", 1e6, 1);
export const whole = unit("", 1, 0);
export const decimal = unit("", 1, 2);

/** The browser reports no task under 50 ms. */
export function taskLength(duration: number | undefined): string {
  return duration === 0 ? "< 50 ms" : milliseconds(duration);
}

export function table(heading: string[], rows: string[][]): string {
  const widths = heading.map((title, i) => Math.max(title.length, ...rows.map((row) => row[i]?.length ?? 0)));
  const line = (cells: string[]) => `| ${widths.map((width, i) => (cells[i] ?? "").padEnd(width)).join(" | ")} |`;
  return [heading, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n");
}

/** A measured value, and the most that it may be. */
export interface Finding {
  what: string;
  value: number | undefined;
  most: number;
  format(value: number | undefined): string;
  note?: string;
}

export function findingsTable(findings: Finding[]): string {
  return table(
    ["What", "Measured", "At most", "Met", "Note"],
    findings.map(({ what, value, most, format, note = "" }) => {
      const verdict = value === undefined ? "–" : value <= most ? "yes" : "**no**";
      return [what, format(value), format(most), verdict, note];
    }),
  );
}
