import type { FileAxis } from "../file/image.ts";
import { damageAsAbsent } from "./chain.ts";
import type { Directory } from "./directory.ts";
import { TAG } from "./tags.ts";

const INCH = 25_400;
/** In micrometres, by the ResolutionUnit tag. The last two are tifffile's. */
const UNITS: Record<number, number> = { 2: INCH, 3: 10_000, 4: 1000, 5: 1 };
/** Programs write these for the screen or the printer, whatever the specimen. */
const STOCK_DPI = [72, 96, 150, 300, 600];

/** The pixels to a unit, across and down. */
export async function resolutionOf(page: Directory): Promise<[number, number] | undefined> {
  const read = async (tag: number) => (await page.numbers(tag, 0, 1).catch(damageAsAbsent))?.[0] ?? 0;
  const [x, y] = await Promise.all([read(TAG.XResolution), read(TAG.YResolution)]);
  const isUsable = (value: number) => value > 0 && Number.isFinite(value);
  return isUsable(x) ? [x, isUsable(y) ? y : x] : undefined;
}

export async function pixelSizeOf(page: Directory): Promise<{ width?: Partial<FileAxis>; height?: Partial<FileAxis> }> {
  const unit = UNITS[page.scalar(TAG.ResolutionUnit) ?? 2];
  const [x, y] = (unit && (await resolutionOf(page))) || [];
  if (
    !unit ||
    !x ||
    !y ||
    (x === 1 && unit >= 10_000) ||
    STOCK_DPI.some((dpi) => Math.abs((x * INCH) / unit / dpi - 1) < 0.02)
  )
    return {};
  return { width: { step: unit / x, unit: "micrometer" }, height: { step: unit / y, unit: "micrometer" } };
}
