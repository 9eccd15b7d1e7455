import * as v from "valibot";
import { baseLevel, type Image, storedOf } from "../model/image.ts";
import { plainValue } from "../model/pixels.ts";
import { ViewerError } from "../model/problem.ts";
import { planeOf } from "../model/raster.ts";
import type { Director } from "../render/director.ts";
import { countOf } from "../view/annotations/carried.ts";
import { reveal } from "../view/navigation/reveal.ts";
import type { Entry } from "../view/scene/entry.ts";
import type { Session } from "../view/session.ts";
import { problemsOf } from "../view/state.ts";
import { parseViewChange } from "../view/view.ts";
import { wholeView } from "../view/whole-view.ts";
import { PRIORITY } from "../workers/queue/demand.ts";
import type { Description, ImageInfo, ImageRef, Viewer } from "./contract.ts";
import { listen } from "./events.ts";

/** What the API needs of the page around it. */
export interface Page {
  /** Resolves once the canvas and the controls have loaded and settled into their sizes. */
  settled(): Promise<void>;
  /** Brings the address bar up to date. */
  flushAddress(): void;
}

const Whole = v.pipe(v.number(), v.safeInteger());
const Ref = {
  source: v.optional(Whole, 0),
  image: v.optional(v.pipe(v.union([v.string(), Whole]), v.transform(String)), ""),
};
const OpenOptions = v.object({
  source: v.union([v.string(), v.array(v.string())]),
  view: v.optional(v.unknown(), {}),
  access: v.optional(
    v.object({ cookies: v.optional(v.boolean()), headers: v.optional(v.record(v.string(), v.string())) }),
  ),
});
const PixelRef = v.object({
  ...Ref,
  at: v.union([v.array(Whole), v.record(v.string(), Whole)]),
  level: v.optional(Whole, 0),
});
const RegionRef = v.object({
  ...Ref,
  format: v.picklist(["ome-tiff", "ome-zarr"]),
  ranges: v.optional(v.record(v.string(), v.strictTuple([Whole, Whole])), {}),
  level: v.optional(Whole, 0),
});

function argument<S extends v.GenericSchema>(method: string, schema: S, input: unknown): v.InferOutput<S> {
  const result = v.safeParse(schema, input, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw new ViewerError("invalid-argument", `${method}: ${v.getDotPath(issue) ?? "its argument"}: ${issue.message}.`);
}

function infoOf(entry: Entry, image: Image): ImageInfo {
  const { shape, dtype } = baseLevel(image);
  const { source, id, name } = entry;
  return structuredClone({
    source,
    id,
    name,
    role: image.role,
    axes: image.axes,
    shape,
    dtype,
    levels: image.levels.length,
  });
}

async function describe(session: Session): Promise<Description> {
  await session.opener.ready();
  const { scene } = session.state;
  const entries = await scene.readAll();
  if (scene !== session.state.scene) return describe(session);
  const distinct = new Map(entries.map((entry) => [`${entry.source} ${entry.id}`, entry]));
  const images = [...distinct.values()].flatMap((entry) => (entry.image ? [infoOf(entry, storedOf(entry.image))] : []));
  const isOneSeries = scene.isLone && scene.root.children.length <= 1;
  const kind = isOneSeries ? "image" : scene.tops.some(({ node }) => node) ? scene.root.node?.kind : undefined;
  return {
    kind: kind === "labels" ? "collection" : (kind ?? "none"),
    name: kind ? scene.root.name : "",
    images,
    problems: structuredClone(problemsOf(session.state)),
  };
}

function positionIn({ axes }: Image, shape: number[], at: number[] | Record<string, number>): number[] {
  const names = axes.map(({ name }) => name);
  const refuse = (fault: string) =>
    new ViewerError(
      "out-of-range",
      `readPixel: ${fault}; the axes are ${names.join(", ")} and the shape is ${shape.join(" × ")}.`,
    );
  if (Array.isArray(at) && at.length > axes.length) throw refuse(`${at.length} positions are too many`);
  const given = new Map(
    Array.isArray(at) ? at.map((position, axis) => [names[axis] ?? "", position]) : Object.entries(at),
  );
  // A file may leave out an axis of length 1, so 0 is a valid position on one that it does not have.
  for (const [name, position] of given) {
    if (position < 0 || position >= (shape[names.indexOf(name)] ?? 1))
      throw refuse(`${name} = ${position} is outside the image`);
  }
  return names.map((name) => given.get(name) ?? 0);
}

async function storedImage(session: Session, ref: Required<ImageRef>): Promise<Image> {
  await session.opener.ready();
  const entry = await session.state.scene.find(ref.source, ref.image);
  if (entry.image) return storedOf(entry.image);
  throw new ViewerError("unknown-image", `"${ref.image}" is a group of images; describe() lists them.`);
}

async function readPixel(session: Session, input: unknown): Promise<number | string> {
  const ref = argument("readPixel", PixelRef, input);
  const image = await storedImage(session, ref);
  const level = image.levels[ref.level];
  if (!level)
    throw new ViewerError(
      "out-of-range",
      `readPixel: there is no level ${ref.level}; the image has ${image.levels.length}.`,
    );
  const plane = planeOf(image, level, positionIn(image, level.shape, ref.at));
  return plainValue(await session.loader.call("pixel", plane, PRIORITY.first).result);
}

async function exportRegion(session: Session, input: unknown): Promise<Blob> {
  const { format, ranges, level, ...ref } = argument("exportRegion", RegionRef, input);
  const [image, { writeRegion }, { cutOut }, { planExport }] = await Promise.all([
    storedImage(session, ref),
    import("../view/export/region.ts"),
    import("../writers/cutout.ts"),
    import("../writers/plan.ts"),
  ]);
  return (await writeRegion(session, planExport(cutOut(image, level, ranges), format))).file;
}

export function createViewer(session: Session, director: Director, page: Page): Viewer {
  const ready = async () => {
    await session.opener.ready();
    await page.settled();
  };
  return {
    async open(options) {
      const { source, view, access } = argument("open", OpenOptions, options);
      const [sources, change] = [[source].flat(), parseViewChange(view)];
      if (access) for (const each of sources) session.connection.grant(session.resolve(each), access);
      await session.open(sources, change);
      page.flushAddress();
    },
    describe: () => describe(session),
    async idle() {
      for (let before: unknown; before !== session.state.canvas; ) {
        await ready();
        before = session.state.canvas;
        await director.idle();
        await page.settled();
      }
      page.flushAddress();
    },
    async getView() {
      await session.opener.ready();
      return wholeView(session);
    },
    async setView(change) {
      const parsed = parseViewChange(change);
      if (session.opener.awaitsView) await session.opener.ready();
      session.setView(parsed);
      page.flushAddress();
    },
    async getLink() {
      if (session.opener.awaitsView) await session.opener.ready();
      return session.link;
    },
    async focus(input) {
      const { source, image } = argument("focus", v.object(Ref), input);
      await session.opener.ready();
      await reveal(session, await session.state.scene.find(source, image));
      page.flushAddress();
    },
    readPixel: (input) => readPixel(session, input),
    async snapshot() {
      await ready();
      const png = await director.snapshot();
      const { state } = session;
      if (countOf(state.view.annotations) === 0) return png;
      return (await import("../ui/measure/snapshot.ts")).withAnnotations(png, state);
    },
    exportRegion: (input) => exportRegion(session, input),
    on: (event, listener) => listen(session, event, listener),
  };
}
