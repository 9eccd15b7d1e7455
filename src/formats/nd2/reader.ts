/** Nikon's ND2, as NIS-Elements has written it since version 2 of the format. */

import * as v from "valibot";
import type { Image, Level } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { DATA_TYPES } from "../../model/pixels.ts";
import { messageOf, ViewerError } from "../../model/problem.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { makeImage } from "../file/image.ts";
import { fileReader } from "../file/reader.ts";
import { fetchStrip, stripLevel } from "../file/strips.ts";
import { stridesOf } from "../file/values.ts";
import type { Document } from "../reader.ts";
import { type Experiment, readExperiment, variantOf } from "./experiment.ts";
import { type Loop, POSITION_AXIS } from "./loops.ts";
import { ALIGNMENT, frameAt } from "./sections.ts";
import { positionsOf } from "./stage.ts";
import { toJson } from "./variant.ts";

const Storage = v.object({ position: v.number() });

/** The sections that hold variants. Of those that repeat for each frame, the first will do. */
const DESCRIPTIVE =
  /^(Image(Attributes|TextInfo|Metadata|Events)(LV)?|Image(MetadataSeq|Calibration)(LV)?\|0|CustomDataVar\|.*)$/;

/** It makes a collection, and so is no axis. */
function positionLoop({ loops }: Experiment): Loop | undefined {
  return loops.find(({ name }) => name === POSITION_AXIS);
}

function imageAt(file: ByteFile, experiment: Experiment, position: number): Image {
  const { layout, components, pixelSize: step, format } = experiment;
  const { bytes } = DATA_TYPES[layout.dtype];
  const samples = components.color ? 3 : 1;
  const points = positionLoop(experiment);
  const axes = [
    ...experiment.loops.filter((loop) => loop !== points).map((loop) => ({ ...loop, stride: 0 })),
    { name: "c", size: layout.components / samples, stride: samples * bytes },
    { name: "y", size: layout.height, stride: layout.rowBytes, step, unit: "micrometer" },
    { name: "x", size: layout.width, stride: layout.components * bytes, step, unit: "micrometer" },
    { name: "s", size: samples, stride: bytes },
  ].filter(({ name, size }) => size !== 1 || name === "x" || name === "y");
  const rows = axes.findIndex(({ name }) => name === "y");
  const strips = stripLevel({
    path: String(position),
    shape: axes.map(({ size }) => size),
    strides: axes.map(({ stride }) => stride),
    dtype: layout.dtype,
    rows,
  });
  const storage = { ...strips.storage, position };
  const whole = {
    chunks: strips.chunks.with(rows, layout.height),
    encoding: "zlib",
    storage: { ...storage, inflatesTo: layout.height * layout.rowBytes },
  };
  return makeImage(file, {
    reader: "nd2",
    name: points && (points.positions?.[position]?.name ?? `Position ${position + 1}`),
    format,
    axes,
    levels: [{ ...strips, ...(layout.compressed ? whole : { storage }) }],
    channels: components.channels,
    bgr: true,
  });
}

function frameNumber(experiment: Experiment, level: Level, coords: number[]): number {
  const { loops } = experiment;
  const points = loops.findIndex(({ name }) => name === POSITION_AXIS);
  const index = points < 0 ? coords : coords.toSpliced(points, 0, v.parse(Storage, level.storage).position);
  return stridesOf(loops.map(({ size }) => size)).reduce((sum, stride, i) => sum + stride * nth(index, i), 0);
}

async function fetchChunk(file: ByteFile, experiment: Experiment, level: Level, coords: number[]): Promise<Uint8Array> {
  const { layout, sections } = experiment;
  const number = frameNumber(experiment, level, coords);
  const at = sections.frames.get(number);
  if (at === undefined) throw new ViewerError("truncated", `${file.name} does not hold this plane: it ends before it.`);
  // Pixels nearly always begin one page into their section, so they are asked for along with the header that tells.
  const usual = at + ALIGNMENT;
  const [{ offset, length }, early] = await Promise.all([
    frameAt(file, at, number),
    layout.compressed ? undefined : fetchStrip(file, level, coords, usual).catch(() => undefined),
  ]);
  if (layout.compressed) return file.read(offset, length, `frame ${number}`);
  const needed = layout.height * layout.rowBytes;
  if (length < needed)
    throw file.damaged(`frame ${number} has ${length} bytes, where its metadata describes ${needed}`);
  return offset === usual && early ? early : fetchStrip(file, level, coords, offset);
}

function documents(file: ByteFile, { sections }: Experiment): Promise<Document[]> {
  const names = [...sections.named.keys()].filter((name) => DESCRIPTIVE.test(name));
  names.sort((a, b) => Number(b.startsWith("Image")) - Number(a.startsWith("Image")));
  const textOf = async (name: string) => toJson((await variantOf(file, sections, name)) ?? new Map());
  return Promise.all(names.map(async (name) => ({ name, text: await textOf(name).catch(messageOf) })));
}

export const reader = fileReader<Experiment>("nd2", {
  index: readExperiment,
  open(file, experiment, { part }) {
    if (part !== undefined)
      return { node: { kind: "image", image: imageAt(file, experiment, Number(part)) }, warnings: [] };
    const positions = positionLoop(experiment)?.positions;
    const node = positions
      ? positionsOf(file, experiment, positions)
      : ({ kind: "image", image: imageAt(file, experiment, 0) } as const);
    return { node, warnings: experiment.warnings };
  },
  documents,
  fetchChunk,
});
