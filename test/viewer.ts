/** The viewer without a browser: real readers, workers' code, session and director, over files in memory. */

import { setMaxListeners } from "node:events";
import { decoderOf } from "../src/formats/decoders.ts";
import { Director } from "../src/render/director.ts";
import { watchPointer } from "../src/render/probe.ts";
import { placedAt } from "../src/view/layout/layout.ts";
import { followPlateMap } from "../src/view/plate-map/plate-map-source.ts";
import { Session } from "../src/view/session.ts";
import { createService } from "../src/workers/service.ts";

// Many chunks listen to one signal, which Node would take for a leak.
setMaxListeners(0);

export const ORIGIN = "http://data.test/";

export const decoding = {
  prepare: async (format, level) => (await decoderOf(format)).prepare(level),
  decode: async (format, level, bytes) => (await decoderOf(format)).decodeChunk(level, bytes),
};

/** A store that logs what is read, counts reads in flight, and can hold some back. */
export function storeOver(files) {
  let held: { pattern: RegExp; released: Promise<void> } | undefined;
  let inFlight = 0;
  const store = {
    reads: [] as string[],
    peak: 0,
    hold(pattern) {
      let release = () => {};
      held = { pattern, released: new Promise((resolve) => (release = resolve)) };
      return release;
    },
    async read(url, { range } = {}) {
      const path = decodeURIComponent(url.slice(ORIGIN.length));
      store.reads.push(path);
      store.peak = Math.max(store.peak, ++inFlight);
      await (held?.pattern.test(path) ? held.released : new Promise((resolve) => setImmediate(resolve)));
      inFlight--;
      const bytes = files.get(path);
      if (!range) return bytes?.slice();
      return "suffix" in range ? bytes?.slice(-range.suffix) : bytes?.slice(range.offset, range.offset + range.length);
    },
  };
  return store;
}

/** Values are cloned on their way in and out, as they are between threads. */
export function loaderOver(store) {
  const service = createService(() => store, decoding);
  return {
    call(method, input, initial = 0, onProgress = (_) => {}) {
      const controller = new AbortController();
      let priority = initial;
      const demand = { signal: controller.signal, priority: () => priority };
      const result = new Promise((resolve, reject) => {
        service[method](
          structuredClone(input),
          demand,
          (partial) => controller.signal.aborted || onProgress(partial),
        ).then(
          (value) => controller.signal.aborted || resolve(structuredClone(value)),
          (error) => controller.signal.aborted || reject(error),
        );
      });
      return { result, prioritize: (next) => (priority = next), cancel: () => controller.abort() };
    },
  };
}

/** Starts to open sources on an 800 by 600 canvas. `frame` is what would be drawn. */
export function startViewer(files, sources, view = {}, store = storeOver(files)) {
  const session = new Session(loaderOver(store), `${ORIGIN}?ui=none`, [800, 600]);
  const director = new Director(session);
  const viewer = { session, director, store, frame: undefined, idle: () => director.idle() };
  const draw = async (frame) => {
    viewer.frame = frame;
  };
  director.attach({ draw, snapshot: () => "", close: () => {} });
  followPlateMap(session);
  void session.open([sources].flat(), view);
  return viewer;
}

export async function openViewer(files, sources, view = {}) {
  const viewer = startViewer(files, sources, view);
  await viewer.idle();
  return viewer;
}

/** The texel that each draw of the latest frame puts at a point of the world, from bottom to top. */
export function drawnAt({ frame }, [x, y]) {
  return frame.groups.flat().flatMap(({ rect, toWorld, toTexels, tiles }) => {
    const [px, py] = [(x - toWorld[4]) / toWorld[0], (y - toWorld[5]) / toWorld[3]];
    if (px < rect.left || px >= rect.right || py < rect.top || py >= rect.bottom) return [];
    const [column, row] = [Math.floor(toTexels[0] * px + toTexels[4]), Math.floor(toTexels[3] * py + toTexels[5])];
    return tiles.map(({ raster }) => {
      const at = row * raster.width + column;
      return raster.words
        ? [...new Uint8Array(raster.words.buffer, 8 * at + 4, 4)]
        : raster.base + raster.gain * raster.data[at];
    });
  });
}

/** What the readout first says with the pointer on this point of the canvas. */
export function readingAt({ session }, pointer) {
  return new Promise((resolve) => {
    const stop = watchPointer(session, (reading) => resolve(reading, stop()));
    session.store.setState({ pointer });
  });
}

export function entryOf({ session }, id) {
  const search = (entry) => (entry.id === id ? entry : entry.children.map(search).find(Boolean));
  return search(session.state.scene.root);
}

/** Where the layout has put an image or a well, or undefined if it is not shown. */
export function placeOf(viewer, id) {
  const site = viewer.session.state.layout.locate(entryOf(viewer, id));
  const rect = site && (placedAt(site) ?? site).rect;
  return (
    rect && {
      ...rect,
      center: [(rect.left + rect.right) / 2, (rect.top + rect.bottom) / 2],
      width: rect.right - rect.left,
    }
  );
}

/** What is drawn topmost in the middle of an image. */
export function drawnOn(viewer, id) {
  return drawnAt(viewer, placeOf(viewer, id).center).findLast((texel) => !Number.isNaN(texel));
}

/** Opens an address whose query and fragment are these, with the page beside the files. */
export async function followLink(files, link) {
  const viewer = startViewer(files, []);
  await viewer.session.opener.follow(link.startsWith("http") ? link : `${ORIGIN}${link}`);
  await viewer.idle();
  return viewer;
}
