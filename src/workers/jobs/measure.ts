import { rectAt, sizeOf } from "../../model/geometry.ts";
import { onPlane, type Window } from "../../model/image.ts";
import { MIB } from "../../model/limits.ts";
import { clamp, nth, product, spread } from "../../model/numbers.ts";
import { DATA_TYPES } from "../../model/pixels.ts";
import { ViewerError } from "../../model/problem.ts";
import { chunksDeep, type Plane } from "../../model/raster.ts";
import { autoWindow, type Distribution, photoWindow, type Survey } from "../../model/statistics.ts";
import type { Library } from "../library.ts";
import type { Demand } from "../queue/demand.ts";
import { chunkOf } from "./read-tile.ts";
import { type Cell, cellAt, sliceOf } from "./slices.ts";

const SAMPLED_VALUES = 65536;
const KEPT_VALUES = 16384;
const PATIENCE_MS = 700;

/** A plane is read whole if that takes few chunks and few bytes, and else at evenly spread chunks. */
const MOST_CHUNKS = 25;
const MOST_BYTES = 16 * MIB;

function cellsToSample(plane: Plane): Cell[] {
  const { shape, chunks, dtype } = plane.level;
  const size = onPlane(plane, shape);
  const [width, height] = onPlane(plane, chunks);
  const [columns, rows] = [Math.ceil(size[0] / width), Math.ceil(size[1] / height)];
  const bytes = chunksDeep(plane) * product(chunks) * DATA_TYPES[dtype].bytes;
  const count = bytes > 2 * MOST_BYTES ? 1 : clamp(Math.floor(MOST_BYTES / bytes), 4, MOST_CHUNKS);
  const across = Math.min(columns, Math.max(Math.floor(Math.sqrt(count)), Math.floor(count / rows)));
  return spread(rows, Math.floor(count / across)).flatMap((row) =>
    spread(columns, across).flatMap((column) => cellAt(plane, [column, row], rectAt([0, 0], size)) ?? []),
  );
}

/** The values of some planes, pooled. Chunks that are absent or fail are left out, unless that leaves nothing. */
export async function measure(
  library: Library,
  planes: Plane[],
  demand: Demand,
  onSlow?: (soFar: Distribution) => void,
): Promise<Distribution> {
  const cells = planes.flatMap((plane) => cellsToSample(plane).map((cell) => ({ plane, ...cell })));
  const share = Math.min(1, SAMPLED_VALUES / cells.reduce((sum, { rect }) => sum + product(sizeOf(rect)), 0));
  const sample: number[] = [];
  let [least, greatest] = [Infinity, -Infinity];

  const read = async ({ plane, coords, rect }: (typeof cells)[number]) => {
    const chunk = await chunkOf(library, plane, coords, demand);
    if (!chunk) return;
    const { data, start, across, down } = sliceOf(plane, chunk, rect);
    const [width, height] = sizeOf(rect);
    for (let y = 0; y < height; y++) {
      // Each row starts at another phase, so that the sample does not fall in step with a pattern.
      let due = (y * 0.618034) % 1;
      for (let x = 0, at = start + y * down; x < width; x++, at += across) {
        const value = data[at] ?? 0;
        if (!Number.isFinite(value)) continue;
        if (value < least) least = value;
        if (value > greatest) greatest = value;
        due += share;
        if (due < 1) continue;
        due -= 1;
        sample.push(value);
      }
    }
  };
  const summary = () => {
    if (least > greatest) return new Float64Array();
    const sorted = Float64Array.from(sample).sort();
    return Float64Array.from([least, ...spread(sorted.length, KEPT_VALUES).map((i) => nth(sorted, i)), greatest]);
  };
  const timer = onSlow && setInterval(() => least < greatest && onSlow(summary()), PATIENCE_MS);
  const outcomes = await Promise.allSettled(cells.map(read));
  clearInterval(timer);
  demand.signal.throwIfAborted();
  const failure = outcomes.find((outcome) => outcome.status === "rejected");
  if (failure && least > greatest) throw failure.reason;
  return summary();
}

/** `report` gets a provisional window while some chunks are slow, so that they do not hold the picture back. */
export async function measureWindow(
  library: Library,
  { planes, spares, photo }: Survey,
  demand: Demand,
  report?: (provisional: Window) => void,
): Promise<Window> {
  const windowOf = photo ? photoWindow : autoWindow;
  const isBlank = (values: Distribution) => !values[0] && !values.at(-1);
  let [blank, failure]: [Distribution?, unknown?] = [];
  for (const attempt of [planes, ...spares.map((spare) => [spare])]) {
    try {
      const values = await measure(library, attempt, demand, report && ((soFar) => report(windowOf(soFar))));
      if (!isBlank(values)) return windowOf(values);
      blank ??= values;
    } catch (error) {
      demand.signal.throwIfAborted();
      // Only damage is peculiar to a plane. A server that is down would fail every spare as slowly as this.
      if (!(error instanceof ViewerError && error.code === "corrupt-chunk")) throw error;
      failure = error;
    }
  }
  if (blank) return windowOf(blank);
  throw failure;
}
