/** Makes the model's images and collections from what a file says, and checks that it is possible. */

import { COLORS } from "../../model/color.ts";
import type { Axis, Channel, FormatName, Image, Index, Level } from "../../model/image.ts";
import { LIMITS, MIB } from "../../model/limits.ts";
import { nth, product } from "../../model/numbers.ts";
import { DATA_TYPES } from "../../model/pixels.ts";
import { ViewerError } from "../../model/problem.ts";
import type { Group } from "../../model/scene.ts";
import { showUrl } from "../../stores/url.ts";
import { completeAxes } from "../axes.ts";
import { type DeclaredChannel, describeChannels } from "../channels.ts";
import { upright } from "../ome-zarr/geometry.ts";
import { placeLevels, type UnplacedLevel } from "../pyramid.ts";
import type { ByteFile } from "./byte-file.ts";

/** x, y, z, t and c get their type from their name; s is the samples of an RGB pixel. */
export interface FileAxis extends Axis {
  /** From one level-0 pixel to the next. Without one that is finite and not 0, the unit is dropped. */
  step?: number;
  /** The centre of the first pixel. */
  origin?: number;
}

export type FileLevel = Omit<UnplacedLevel, "fill"> & Partial<Pick<Level, "fill">>;

export interface ImagePlan {
  reader: FormatName;
  /** That of the file unless given. */
  name?: string;
  format: string;
  axes: FileAxis[];
  /** A `scale` is optional, and counts in level-0 pixels. Each `path` must be unique in the file. */
  levels: FileLevel[];
  /** Along c if that is longer than 1, else along s. */
  channels?: DeclaredChannel[];
  /** The samples are stored as blue, green, red. */
  bgr?: boolean;
  /** The names of the axes across and down, unless they are x and y or the like. */
  plane?: [string, string];
  defaultIndex?: Index;
}

function check(file: ByteFile, axes: FileAxis[], { shape, chunks, dtype }: FileLevel): void {
  if (![...shape, ...chunks].every((size) => Number.isSafeInteger(size) && size > 0)) {
    throw file.damaged(`it gives an image the size ${shape.join(" × ")}, in pieces of ${chunks.join(" × ")}`);
  }
  const refuse = (what: string) => new ViewerError("limit", `${showUrl(file.url)} has ${what}.`);
  if (axes.length > LIMITS.axes) throw refuse(`more axes than the limit of ${LIMITS.axes}`);
  if (product(chunks) * DATA_TYPES[dtype].bytes > LIMITS.chunkBytes) {
    throw refuse(`pieces larger than the limit of ${LIMITS.chunkBytes / MIB} MiB for a chunk`);
  }
}

/** Where there are both channels and samples, each sample of each channel is a channel. */
function channelsOf(geometry: Pick<Image, "axes" | "plane" | "levels">, { channels: declared = [], bgr }: ImagePlan) {
  const { axes, levels } = geometry;
  const described = describeChannels(geometry, declared);
  const s = axes.findIndex(({ name }) => name === "s");
  const samples = nth(levels, 0).shape[s] ?? 1;
  const stored = (sample: number) => (bgr && sample < 3 ? 2 - sample : sample);
  if (described.channels[0]?.at.s !== undefined) {
    return { ...described, channels: described.channels.map((each, i) => ({ ...each, at: { s: stored(i) } })) };
  }
  if (samples !== 3 && samples !== 4) return described;
  const channels = described.channels.flatMap((channel, c) =>
    (["red", "green", "blue"] as const).map(
      (hue, sample): Channel => ({
        ...channel,
        name: `${channel.name} ${hue}`,
        color: COLORS[hue],
        visible: c === 0,
        at: { ...channel.at, s: stored(sample) },
      }),
    ),
  );
  return { channels, rgb: false };
}

export function makeImage(file: ByteFile, plan: ImagePlan): Image {
  if (plan.levels.length === 0) throw file.damaged("an image has no pixels");
  for (const level of plan.levels) check(file, plan.axes, level);
  const isCalibrated = ({ step }: FileAxis) => Number.isFinite(step) && step !== 0;
  const axes = completeAxes(
    plan.axes.map((axis) => {
      const { name, type, unit } = axis;
      return { name, ...(type && { type }), ...(unit && isCalibrated(axis) && { unit }) };
    }),
  );
  const steps = plan.axes.map((axis) => (isCalibrated(axis) ? (axis.step ?? 1) : 1));
  const origins = plan.axes.map(({ origin = 0 }) => (Number.isFinite(origin) ? origin : 0));
  const levels = placeLevels(plan.levels.map((level) => ({ fill: 0, ...level }))).levels.map((level) => ({
    ...level,
    scale: level.scale.map((factor, axis) => factor * nth(steps, axis)),
    translation: level.translation.map((at, axis) => at * nth(steps, axis) + nth(origins, axis)),
  }));
  const [across = -1, down = -1] = plan.plane?.map((name) => axes.findIndex((axis) => axis.name === name)) ?? [];
  const geometry = upright(axes, levels, across >= 0 && down >= 0 ? [across, down] : undefined);
  return {
    reader: plan.reader,
    url: file.url,
    name: plan.name?.trim() || file.name,
    format: plan.format,
    role: "intensity",
    scaled: plan.axes.some(isCalibrated),
    ...geometry,
    ...channelsOf(geometry, plan),
    defaultIndex: plan.defaultIndex ?? {},
  };
}

/** The series of a file. Each has its position as its id, and as the `part` of its address. */
export function seriesOf(file: ByteFile, format: string, names: string[]): Group {
  const members = names.map((name, i) => ({
    path: String(i),
    name: name.trim() || `Series ${i + 1}`,
    address: { url: file.url, part: String(i) },
  }));
  return { kind: "collection", name: file.name, format, arrangement: "grid", members };
}

const HUES: [belowNanometres: number, color: string][] = [
  [480, COLORS.azure],
  [500, COLORS.cyan],
  [560, COLORS.green],
  [585, COLORS.yellow],
  [600, COLORS.orange],
  [650, COLORS.red],
  [1100, COLORS.magenta],
];

/** The customary colour for light emitted at a wavelength, if it is one that a camera could have seen. */
export function colorOfWavelength(nanometres: number): string | undefined {
  return nanometres >= 300 ? HUES.find(([below]) => nanometres < below)?.[1] : undefined;
}
