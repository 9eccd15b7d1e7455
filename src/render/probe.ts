/** What lies under the pointer. */

import { apply, contains, invert, type Point, rectAt, sizeOf } from "../model/geometry.ts";
import { baseLevel, type Index, pixelBounds, storedOf } from "../model/image.ts";
import { MIB } from "../model/limits.ts";
import { nth } from "../model/numbers.ts";
import type { PixelValue } from "../model/pixels.ts";
import { type Projection, planeAt } from "../model/raster.ts";
import { labelsShownAt } from "../view/channels/labels.ts";
import { type Look, storedLooksOf } from "../view/channels/looks.ts";
import { isHidden } from "../view/layout/layers.ts";
import { type Placed, placedAt } from "../view/layout/layout.ts";
import { isAside, panesOf } from "../view/layout/orthogonal.ts";
import { planeIn } from "../view/layout/planes.ts";
import { screenToWorld, zoomOf } from "../view/navigation/camera.ts";
import type { Entry } from "../view/scene/entry.ts";
import type { Session } from "../view/session.ts";
import { cameraOf, type State } from "../view/state.ts";
import { PRIORITY } from "../workers/queue/demand.ts";
import type { Call } from "../workers/threads/rpc.ts";
import { costOf, gradeFor } from "./grades.ts";
import { densityOf } from "./image-sheet.ts";

export interface LabelHit {
  entry: Entry;
  id: PixelValue;
}

export interface Reading {
  placed: Placed;
  /** The level-0 pixel, on every axis but those of the channels and of a projection. */
  at: Index;
  projection: Projection | undefined;
  /** Of the channels shown. A value is absent if it could not be read. */
  values: { look: Look; value: PixelValue | undefined }[];
  /** The objects there, topmost first. */
  labels: LabelHit[];
  /** False while the values are those of the coarser level on screen. */
  exact: boolean;
}

/** Full-resolution values may cost a download, so they are read only where the pointer rests this long. */
const REST_MS = 250;
const LARGE_PX = 200;
const MOST_EXACT_BYTES = 64 * MIB;

type Spot = Pick<Reading, "placed" | "at" | "projection"> & { world: Point; resolution: number };

/** The level-0 pixel of an image at a point of the world. */
function pixelAt({ image, toWorld }: Placed, world: Point): Index | undefined {
  const pixel = apply(invert(toWorld), world);
  if (!contains(pixelBounds(image), pixel)) return undefined;
  return Object.fromEntries(image.plane.map((axis, i) => [nth(image.axes, axis).name, Math.floor(nth(pixel, i))]));
}

function spotAt(state: State, point: Point): Spot | undefined {
  const { layout, canvas, view, pixelRatio } = state;
  const camera = cameraOf(state);
  const world = camera && screenToWorld(camera, canvas, point);
  const site = world && layout.sitesAt(world, (entry) => isHidden(layout, view, entry)).at(-1);
  const placed = isAside(state, point)
    ? panesOf(state)?.find(({ rect }) => contains(rect, point))?.placed
    : site && placedAt(site);
  const pixel = placed && world && pixelAt(placed, world);
  if (!pixel) return undefined;
  const { index, projection } = planeIn(layout, view, placed.entry, placed.image);
  if (projection) delete index[nth(placed.image.axes, projection.axis).name];
  return {
    placed,
    at: { ...index, ...pixel },
    projection,
    world,
    resolution: zoomOf(camera, canvas) * pixelRatio,
  };
}

/** At full resolution one pixel of a projection needs a whole column of chunks. */
function isCheapToRead({ placed: { image }, projection }: Spot): boolean {
  return !projection || costOf(image, baseLevel(image), projection, rectAt([0, 0], [1, 1])).bytes <= MOST_EXACT_BYTES;
}

/** Reads the level on screen, or level 0 if `exact`. Every call made is added to `calls`. */
async function readAt(session: Session, spot: Spot, exact: boolean, calls: Call<PixelValue>[] = []): Promise<Reading> {
  const { scene, view, layout } = session.state;
  const { placed, at, projection, world, resolution } = spot;
  let allExact = true;
  const read = (of: Placed, index: Index, through: Projection | undefined) => {
    const level = exact ? baseLevel(of.image) : gradeFor(of.image, densityOf(of, resolution)).level;
    allExact &&= level === baseLevel(of.image);
    const call = session.loader.call(
      "pixel",
      planeAt(of.image, level, index, through),
      exact ? PRIORITY.aside : PRIORITY.visible,
    );
    calls.push(call);
    return call.result.catch(() => undefined);
  };
  const { entry } = placed;
  const own = entry.image ?? placed.image;
  const stored = { ...placed, image: layout.turn(storedOf(own)) };
  const looks = own.role === "intensity" ? storedLooksOf(scene, view, entry, own) : [];
  const values = looks
    .filter(({ visible }) => visible)
    .map(async (look) => ({ look, value: await read(stored, { ...at, ...look.at }, projection) }));
  const labels = labelsShownAt(layout, view, placed).map(async (shown) => {
    const pixel = pixelAt(shown, world);
    const id = pixel && (await read(shown, { ...shown.index, ...pixel }, shown.projection));
    return id ? [{ entry: shown.entry, id }] : [];
  });
  return {
    placed,
    at,
    projection,
    values: await Promise.all(values),
    labels: (await Promise.all(labels)).flat().reverse(),
    exact: allExact,
  };
}

/** Highlights the object at a point of the canvas. A click on it again, or on nothing, ends the highlight. */
export async function highlightAt(session: Session, point: Point): Promise<void> {
  const { scene, view } = session.state;
  const spot = spotAt(session.state, point);
  const [hit] =
    spot && labelsShownAt(session.state.layout, view, spot.placed).length > 0
      ? (await session.track(readAt(session, spot, false))).labels
      : [];
  const before = view.labels?.highlight;
  const highlight = hit && {
    image: hit.entry.key,
    id: String(typeof hit.id === "number" ? Math.round(hit.id) : hit.id),
  };
  const isSame = highlight?.image === before?.image && highlight?.id === before?.id;
  if ((highlight || before) && session.state.scene === scene)
    session.setView({ labels: { highlight: isSame ? null : (highlight ?? null) } });
}

/** Reports what is under the pointer whenever that changes, until the returned function is called. */
export function watchPointer(session: Session, report: (reading: Reading | undefined) => void): () => void {
  let calls: Call<PixelValue>[] = [];
  let timer: ReturnType<typeof setTimeout> | undefined;
  const stop = () => {
    for (const call of calls) call.cancel();
    calls = [];
    clearTimeout(timer);
  };
  const read = async (spot: Spot, exact: boolean) => {
    const reading = await readAt(session, spot, exact, calls);
    report(reading);
    // Across a plate the pointer rests on many images, and only one that fills a good part of the canvas is read whole.
    const isLarge = Math.max(...sizeOf(spot.placed.rect)) * spot.resolution > LARGE_PX || session.state.scene.isLone;
    if (!reading.exact && isLarge && isCheapToRead(spot)) timer = setTimeout(() => void read(spot, true), REST_MS);
  };
  const unsubscribe = session.store.subscribe((state, before) => {
    if (state.pointer === before.pointer && !(state.pointer && state.view !== before.view)) return;
    stop();
    const spot = state.pointer && spotAt(state, state.pointer);
    if (spot) void read(spot, false);
    else report(undefined);
  });
  return () => {
    unsubscribe();
    stop();
  };
}
