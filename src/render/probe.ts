/** What lies under the pointer. */

import { apply, invert, type Point } from "../model/geometry.ts";
import { baseLevel, type Index, indexInLevel, type Level, pixelsToPhysical } from "../model/image.ts";
import { nth } from "../model/numbers.ts";
import type { PixelValue } from "../model/pixels.ts";
import { planeOf } from "../model/raster.ts";
import { screenToWorld, zoomOf } from "../view/camera.ts";
import { type Placed, placedAt } from "../view/layout.ts";
import { indexOf, type Look, looksOf } from "../view/looks.ts";
import type { Session } from "../view/session.ts";
import { cameraOf, type State } from "../view/state.ts";
import { PRIORITY } from "../workers/demand.ts";
import type { Call } from "../workers/rpc.ts";
import { gradeFor } from "./grades.ts";
import { densityOf } from "./image-sheet.ts";

export interface Reading {
  placed: Placed;
  /** The level-0 pixel, on every axis but those of the channels. */
  at: Index;
  /** Its centre, in the image's physical space. */
  position: Point;
  /** Of the channels shown. A value is absent if it could not be read. */
  values: { look: Look; value: PixelValue | undefined }[];
  /** False while the values are those of the coarser level on screen. */
  exact: boolean;
}

/** Full-resolution values may cost a download, so they are read only where the pointer rests this long. */
const REST_MS = 250;

function locate(state: State): Omit<Reading, "values" | "exact"> | undefined {
  const { pointer, layout, canvas, scene, view } = state;
  const camera = cameraOf(state);
  const world = pointer && camera && screenToWorld(camera, canvas, pointer);
  const site = world && layout.sitesAt(world).at(-1);
  const placed = site && placedAt(site);
  if (!world || !placed) return undefined;
  const { image, toWorld } = placed;
  const [x = 0, y = 0] = apply(invert(toWorld), world).map(Math.floor);
  const { shape } = baseLevel(image);
  const [across, down] = image.plane;
  if (x < 0 || y < 0 || x >= nth(shape, across) || y >= nth(shape, down)) return undefined;
  const at = { ...indexOf(scene, view), [nth(image.axes, across).name]: x, [nth(image.axes, down).name]: y };
  return { placed, at, position: apply(pixelsToPhysical(image), [x + 0.5, y + 0.5]) };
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

  function probe(state: State): void {
    stop();
    const [spot, camera] = [locate(state), cameraOf(state)];
    if (!spot || !camera) {
      report(undefined);
      return;
    }
    const { entry, image } = spot.placed;
    const looks = looksOf(state.scene, state.view, entry, image).filter(({ visible }) => visible);
    const read = async (level: Level) => {
      const planes = looks.map((look) => planeOf(image, level, indexInLevel(image, level, { ...spot.at, ...look.at })));
      calls = planes.map((plane) => session.loader.call("pixel", plane, PRIORITY.aside));
      const values = await Promise.all(calls.map(({ result }) => result.catch(() => undefined)));
      const exact = level === baseLevel(image);
      report({ ...spot, values: looks.map((look, i) => ({ look, value: values[i] })), exact });
      if (!exact) timer = setTimeout(() => void read(baseLevel(image)), REST_MS);
    };
    void read(gradeFor(image, densityOf(spot.placed, zoomOf(camera, state.canvas) * state.pixelRatio)).level);
  }

  const unsubscribe = session.store.subscribe((state, before) => {
    if (state.pointer !== before.pointer || (state.pointer && state.view !== before.view)) probe(state);
  });
  return () => {
    unsubscribe();
    stop();
  };
}
