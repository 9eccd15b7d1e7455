/** Red, green and blue, each from 0 to 255. */
export type Rgb = readonly [number, number, number];

/** Reads `rgb`, `rrggbb` or `rrggbbaa`, with or without `#`, as `#rrggbb`. */
export function parseColor(text: string): string | undefined {
  const digits = /^#?([0-9a-f]{3}|[0-9a-f]{6}|[0-9a-f]{8})$/i.exec(text.trim())?.[1]?.toLowerCase();
  if (digits === undefined) return undefined;
  return `#${digits.length === 3 ? digits.replace(/./g, "$&$&") : digits.slice(0, 6)}`;
}

export function toRgb(color: string): Rgb {
  const packed = Number.parseInt(color.slice(1), 16);
  return [packed >> 16, (packed >> 8) & 255, packed & 255];
}

/** Channel colours, in the order in which they are handed out. */
export const COLORS = {
  green: "#00ff00",
  magenta: "#ff00ff",
  rose: "#ff0080",
  cyan: "#00ffff",
  blue: "#0000ff",
  yellow: "#ffff00",
  azure: "#0088ff",
  orange: "#ff8000",
  red: "#ff0000",
  violet: "#9966ff",
  white: "#ffffff",
} as const;
