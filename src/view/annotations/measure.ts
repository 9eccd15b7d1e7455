/** Has the workers measure the stored values under an annotation, at the finest level that a budget allows. */

import { apply, distance, intersect, invert, mapRect, type Point, rectAt } from "../../model/geometry.ts";
import {
  baseLevel,
  freeAxes,
  type Image,
  type Index,
  type Level,
  levelToPixels,
  onPlane,
  storedOf,
} from "../../model/image.ts";
import { MIB } from "../../model/limits.ts";
import { type Measured, type Summary, summaryOf, tallyOf } from "../../model/measurement.ts";
import { clamp, nth, product } from "../../model/numbers.ts";
import { DATA_TYPES } from "../../model/pixels.ts";
import { ViewerError } from "../../model/problem.ts";
import { chunksDeep, type Plane, type Projection, planeAt } from "../../model/raster.ts";
import { along, boundsOf, edgesOf, isRegion, listsOf, mapShape } from "../../model/shapes.ts";
import { PRIORITY } from "../../workers/queue/demand.ts";
import type { Call } from "../../workers/threads/rpc.ts";
import { type Look, storedLooksOf } from "../channels/looks.ts";
import { planeIn } from "../layout/planes.ts";
import type { Entry } from "../scene/entry.ts";
import type { Session } from "../session.ts";
import type { Sight } from "../state.ts";
import type { Annotation } from "../view.ts";
import { entryWith, turnedFor } from "./items.ts";
import { isAt, keyOf, projectedAxisOf } from "./sheets.ts";
import { type Ruler, rulerOf } from "./sizes.ts";

/** What one annotation may cost without the user's say, decoded. */
export const BUDGET_BYTES = 512 * MIB;
/** Of an image with more channels, only those that are shown are measured. */
const MOST_CHANNELS = 16;
/** A longer line is sampled in longer steps. */
const MOST_SAMPLES = 2 ** 18;

/** What an annotation measures under a View. */
export interface Target {
  annotation: Annotation;
  entry: Entry;
  /** Of the stored values, with the annotation's axes across and down. */
  image: Image;
  ruler: Ruler;
  looks: Look[];
  /** On the axes that have more than one position, but for the one that is projected. */
  index: Index;
  projection: Projection | undefined;
}

/** Its own plane; the View's along an axis that it leaves open; and the projection, if it shows on that. */
export async function targetOf({ layout, view }: Sight, annotation: Annotation): Promise<Target> {
  const key = keyOf(layout.scene, annotation);
  const entry = await entryWith(layout.scene, key);
  const image = entry?.image && turnedFor(annotation, storedOf(entry.image));
  const refuse = (fault: string) => new ViewerError("annotations", `It cannot be measured: ${fault}.`);
  if (!entry?.image) throw refuse(`it is on the image "${key}", which is not open`);
  if (!image) throw refuse(`the image lacks its axes, ${annotation.plane?.join(" and ")}`);

  const onScreen = { image, ...planeIn(layout, view, entry, turnedFor(annotation, entry.image) ?? image) };
  const wanted = { ...onScreen.index, ...annotation.index };
  const axes = freeAxes(image);
  const sizeOn = (axis: string) => baseLevel(image).shape[image.axes.findIndex(({ name }) => name === axis)] ?? 1;
  const beyond = Object.entries(wanted).find(([axis, at]) => at >= sizeOn(axis));
  if (beyond) throw refuse(`the image has no plane ${beyond[1] + 1} along ${beyond[0]}`);
  const projection = isAt(annotation, { ...onScreen, index: wanted }) ? onScreen.projection : undefined;
  const kept = axes.filter(({ name, size }) => size > 1 && name !== projectedAxisOf({ image, projection }));
  const index = Object.fromEntries(kept.map(({ name }) => [name, wanted[name] ?? 0]));
  const all = storedLooksOf(layout.scene, view, entry, entry.image);
  const shown = all.filter(({ visible }) => visible);
  const looks = all.length <= MOST_CHANNELS ? all : shown.length > 0 ? shown : all.slice(0, 1);
  return { annotation, entry, image, ruler: rulerOf(image), looks, index, projection };
}

function planesOf({ image, looks, index, projection }: Target, level: Level): Plane[] {
  return looks.map(({ at }) => planeAt(image, level, { ...index, ...at }, projection));
}

/** A point of a profile, in pixel space, and how far along the line it lies, in the profile's unit. */
export interface Sample {
  point: Point;
  along: number;
}

/** Physical where both directions share a unit, and else pixels. */
export function profileUnitOf({ units: [across, down] }: Ruler): string {
  return across === down ? across : "px";
}

/** The points themselves; or along a line, one for each pixel of the level from its start, and its end. */
function samplesOf({ annotation, image, ruler }: Target, level: Level): Sample[] {
  if (annotation.kind !== "line") return annotation.points.map((point) => ({ point, along: 0 }));
  const toLevel = invert(levelToPixels(image, level));
  const spanOf = (from: Point, to: Point) => distance(apply(toLevel, from), apply(toLevel, to));
  const toUnits = (point: Point) => (ruler.units[0] === ruler.units[1] ? apply(ruler.toUnits, point) : point);
  const lines = listsOf(annotation).map((points) => edgesOf(points, false));
  const step = Math.max(1, lines.flat().reduce((sum, edge) => sum + spanOf(...edge), 0) / MOST_SAMPLES);
  const samples: Sample[] = [];
  let travelled = 0;
  for (const edges of lines) {
    let due = 0;
    for (const edge of edges) {
      const [span, length] = [spanOf(...edge), distance(toUnits(edge[0]), toUnits(edge[1]))];
      for (; due < span - 1e-9; due += step)
        samples.push({ point: along(edge, due / span), along: travelled + (length * due) / span });
      due = Math.max(0, due - span);
      travelled += length;
    }
    samples.push({ point: nth(edges, edges.length - 1)[1], along: travelled });
  }
  return samples;
}

/** Rounding must not put a point that lies on the edge of a pixel into the one before it. */
function pointsIn(image: Image, level: Level, samples: Sample[]): Point[] {
  const toLevel = invert(levelToPixels(image, level));
  const settle = (at: number) => Math.round(at * 1e6) / 1e6;
  return samples.map(({ point }) => apply(toLevel, point)).map(([x, y]) => [settle(x), settle(y)]);
}

/** The bytes of the chunks that a level would have decoded, at most. */
export function costOf(target: Target, level: Level): number {
  const { annotation, image } = target;
  const [[width, height], size] = [onPlane(image, level.chunks), onPlane(image, level.shape)];
  let cells = 0;
  if (isRegion(annotation)) {
    const rect = intersect(mapRect(invert(levelToPixels(image, level)), boundsOf(annotation)), rectAt([0, 0], size));
    const between = (from: number, to: number, side: number) => Math.ceil(to / side) - Math.floor(from / side);
    if (rect) cells = between(rect.left, rect.right, width) * between(rect.top, rect.bottom, height);
  } else {
    const cellOf = ([x, y]: Point) =>
      `${Math.floor(clamp(x, 0, size[0] - 1) / width)} ${Math.floor(clamp(y, 0, size[1] - 1) / height)}`;
    cells = new Set(pointsIn(image, level, samplesOf(target, level)).map(cellOf)).size;
  }
  const planes = planesOf(target, level);
  const stacks = new Set(
    planes.map(({ index }) => `${index.map((at, axis) => Math.floor(at / nth(level.chunks, axis)))}`),
  );
  return cells * stacks.size * chunksDeep(nth(planes, 0)) * product(level.chunks) * DATA_TYPES[level.dtype].bytes;
}

/** None, if even the coarsest is past the budget. */
export function levelWithin(target: Target, budget = BUDGET_BYTES): Level | undefined {
  return target.image.levels.find((level) => costOf(target, level) <= budget);
}

export interface Measurement {
  target: Target;
  /** 0 is full resolution. */
  level: number;
  /** `values` are those at the samples. */
  channels: { look: Look; summary: Summary; values?: Float64Array }[];
  samples: Sample[];
}

export interface Watch {
  signal: AbortSignal;
  onProgress?(share: number): void;
}

function outcomeOf<T>({ result, cancel }: Call<Measured<T>>, signal: AbortSignal): Promise<T[]> {
  return new Promise((resolve, reject) => {
    const stop = () => [cancel(), reject(signal.reason)];
    signal.addEventListener("abort", stop);
    result.then(({ channels }) => resolve(channels), reject).finally(() => signal.removeEventListener("abort", stop));
  });
}

/** Rejects if any chunk fails, and when it is cancelled. */
export async function measure(
  { loader }: Pick<Session, "loader">,
  target: Target,
  { signal, onProgress }: Watch,
  level: Level = baseLevel(target.image),
): Promise<Measurement> {
  signal.throwIfAborted();
  const { annotation, image, looks } = target;
  const planes = planesOf(target, level);
  const report = ({ share }: { share: number }) => onProgress?.(share);
  const about = { target, level: image.levels.indexOf(level) };
  if (isRegion(annotation)) {
    const shape = mapShape(invert(levelToPixels(image, level)), annotation);
    const tallies = await outcomeOf(loader.call("region", { planes, shape }, PRIORITY.aside, report), signal);
    const channels = tallies.map((tally, i) => ({ look: nth(looks, i), summary: summaryOf(tally) }));
    return { ...about, channels, samples: [] };
  }
  const samples = samplesOf(target, level);
  const points = pointsIn(image, level, samples);
  const lists = await outcomeOf(loader.call("points", { planes, points }, PRIORITY.aside, report), signal);
  const channels = lists.map((values, i) => ({ look: nth(looks, i), summary: summaryOf(tallyOf(values)), values }));
  return { ...about, channels, samples };
}

const MODES = { max: "maximum", min: "minimum", mean: "mean" };

/** Such as "maximum over z 1 to 12, t 3". Planes are counted from 1, as on the sliders. */
export function describePlane(target: Target): string {
  const { index, projection } = target;
  const over =
    projection &&
    `${MODES[projection.mode]} over ${projectedAxisOf(target)} ${projection.from + 1} to ${projection.to}`;
  return [...(over ? [over] : []), ...Object.entries(index).map(([axis, at]) => `${axis} ${at + 1}`)].join(", ");
}
