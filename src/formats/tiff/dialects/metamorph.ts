/** MetaMorph's STK stacks, whose planes follow the first without tags, and its MetaSeries TIFFs. */

import { range } from "../../../model/numbers.ts";
import { decodeText } from "../../../model/text.ts";
import { isUncalibrated } from "../../../model/units.ts";
import type { ByteFile } from "../../file/byte-file.ts";
import { evenStep } from "../../file/planes.ts";
import { numberIn } from "../../xml.ts";
import { damageAsAbsent } from "../chain.ts";
import { type Directory, TYPE } from "../directory.ts";
import { isUncompressed, unsupported } from "../layout.ts";
import { behindPage, calibration, type Dialect, type Dimension } from "../series.ts";
import { TAG } from "../tags.ts";
import { plain } from "./plain.ts";

/** The ids in UIC1, a list of pairs of an id and a value. The value of most is the offset of the real one. */
const SETTING = { isCalibrated: 3, stepX: 4, stepY: 5, unit: 6, name: 7 };
const MOST_SETTINGS = 1024;
/** UIC2 has for each plane its distance from the last, as a fraction, and the day and time that it was made and changed. */
const PLANE_BYTES = 24;
const DAY_MS = 86_400_000;

async function readSettings(file: ByteFile, page: Directory) {
  const what = "MetaMorph's settings";
  const field = page.field(TAG.UIC1);
  if (field?.type !== TYPE.long || field.count < 2 || field.count > MOST_SETTINGS) return undefined;
  const pairs = await file.view(field.offset, 8 * field.count, what);
  const values = new Map(
    range(field.count).map((i) => [pairs.getUint32(8 * i, true), pairs.getUint32(8 * i + 4, true)]),
  );
  const at = async (id: number) => file.view(values.get(id) ?? 0, 8, what);
  const fraction = (id: number) => at(id).then((view) => view.getUint32(0, true) / view.getUint32(4, true));
  const text = async (id: number) => {
    const length = Math.min(256, (await at(id)).getUint32(0, true));
    const offset = values.get(id);
    return offset ? decodeText(await file.metadata(offset + 4, length, what)).split("\0", 1)[0] : undefined;
  };
  const [x, y, unit, name] = await Promise.all([
    fraction(SETTING.stepX),
    fraction(SETTING.stepY),
    text(SETTING.unit),
    text(SETTING.name),
  ]);
  const isCalibrated = values.get(SETTING.isCalibrated) && values.has(SETTING.stepX) && !isUncalibrated(unit);
  return { name, ...(isCalibrated && { unit, within: { width: calibration(x, unit), height: calibration(y, unit) } }) };
}

async function readDimension(file: ByteFile, page: Directory, unit: string | undefined): Promise<Dimension> {
  const { offset = 0, count: size = 1 } = page.field(TAG.UIC2) ?? {};
  if (size === 1 || !file.holds(offset, size * PLANE_BYTES)) return { name: "z", size };
  const view = await file.view(offset, size * PLANE_BYTES, "MetaMorph's list of planes");
  const word = (plane: number, i: number) => view.getInt32(plane * PLANE_BYTES + 4 * i, true);
  const distance = Math.abs(word(1, 0) / word(1, 1));
  if (distance > 0) return { name: "z", size, ...(unit && calibration(distance, unit)) };
  const times = range(size).map((plane) => word(plane, 2) * DAY_MS + word(plane, 3));
  return times[0] === times.at(-1) ? { name: "z", size } : { name: "t", size, ...calibration(evenStep(times), "ms") };
}

export const stk: Dialect = async ({ file, first }) => {
  if (!first.field(TAG.UIC1) || first.next !== 0) return undefined;
  const settings = await readSettings(file, first).catch(damageAsAbsent);
  const dimension = await readDimension(file, first, settings?.unit);
  if (dimension.size > 1 && !isUncompressed(first)) throw unsupported(file, "a compressed MetaMorph stack");
  const levels = [dimension.size > 1 ? behindPage(0) : () => ({ page: 0 })];
  const channels = settings?.name ? [{ name: settings.name }] : [];
  return { format: "MetaMorph STK", series: [{ dimensions: [dimension], levels, within: settings?.within, channels }] };
};

export const metaSeries: Dialect = async (opening) => {
  const [xml = ""] = opening.descriptions;
  if (!xml.startsWith("<MetaData>")) return undefined;
  const property = (id: string) =>
    new RegExp(`id="spatial-calibration-${id}"[^<>]{0,80}?value="([^"]*)"`).exec(xml)?.[1];
  const unit = property("units");
  const axis = (id: string) =>
    property("state") === "on" && !isUncalibrated(unit) ? calibration(numberIn(property(id)), unit) : {};
  return plain(opening, {
    format: "MetaMorph TIFF",
    describe: () => ({ within: { width: axis("x"), height: axis("y") } }),
  });
};
