/** The View: everything that decides what is on screen, as one plain value. A field left out has its default. */

import * as v from "valibot";
import { parseColor } from "../model/color.ts";
import { COLORMAPS } from "../model/colormaps.ts";
import { ViewerError } from "../model/problem.ts";
import type { Reading } from "../model/scene.ts";
import { fitsItsKind, MOST_COORDINATE, SHAPE_KINDS } from "../model/shape-kinds.ts";

export const VIEW_VERSION = 1;

const Finite = v.pipe(v.number(), v.finite());
const Positive = v.pipe(Finite, v.gtValue(0));
const Share = v.pipe(Finite, v.minValue(0), v.maxValue(1));
const Size = v.pipe(v.tuple([Positive, Positive]), v.readonly());
const Color = v.pipe(v.string(), v.transform(parseColor), v.string("Expected a colour such as #00ff88"));

/** A region of the scene in its physical units. It is fitted to the canvas, so it shows on a screen of any size. */
const Camera = v.object({
  center: v.pipe(v.tuple([Finite, Finite]), v.readonly()),
  size: Size,
  /** On a plate, the size of a well's cell when the camera was set. */
  cell: v.optional(Size),
});

const ChannelChange = v.partial(
  v.object({
    visible: v.boolean(),
    color: Color,
    colormap: v.nullable(v.picklist(COLORMAPS)),
    invert: v.boolean(),
    gamma: Positive,
    window: v.pipe(
      v.tuple([Finite, Finite]),
      v.check(([low, high]) => low < high, "The low limit must be below the high one"),
      v.readonly(),
    ),
  }),
);

/** By position. `null` leaves a channel as it is. */
const ChannelChanges = v.array(v.nullish(ChannelChange, {}));

/** Settings of one member of a plate or collection, over those that it shares. */
const ImageChange = v.partial(
  v.object({
    visible: v.boolean(),
    opacity: Share,
    blend: v.picklist(["normal", "additive"]),
    channels: ChannelChanges,
  }),
);

const Count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

/** Members are named by their keys. */
const LayoutOptions = v.partial(
  v.object({
    mode: v.picklist(["grid", "overlay", "single"]),
    columns: v.pipe(Count, v.minValue(1)),
    /** The member shown, for each group that shows one at a time. */
    chosen: v.record(v.string(), v.string()),
    /** Members from bottom to top, in an overlay. */
    order: v.array(v.string()),
    /** `name`, or a property. */
    sort: v.string(),
    subset: v.string(),
    search: v.string(),
    only: v.array(v.string()),
    /** Of each well, only the field at this position. */
    field: Count,
    acquisition: v.pipe(v.union([v.string(), v.number()]), v.transform(String)),
    /** A well without that acquisition shows its other fields rather than none. */
    orAnyAcquisition: v.boolean(),
    /** For a single image: from its pixels to the world, in place of the file's transformations. */
    matrix: v.pipe(
      v.tuple([Finite, Finite, Finite, Finite, Finite, Finite]),
      v.check(([a, b, c, d]) => a * d !== b * c, "The matrix must have an inverse"),
      v.readonly(),
    ),
  }),
);

const LabelChange = v.partial(v.object({ visible: v.boolean(), opacity: Share, outline: v.boolean() }));

const Labels = v.partial(
  v.object({
    /** The one switch over all of them. */
    visible: v.boolean(),
    /** By the name that label images have under their images. */
    layers: v.record(v.string(), LabelChange),
    /** One object: the key of its label image, and its id in decimal. */
    highlight: v.nullable(v.object({ image: v.string(), id: v.pipe(v.string(), v.regex(/^-?\d{1,20}$/)) })),
  }),
);

/** A row passes if its cell is one of `values`, or is a number within `min` and `max`. */
const TableFilter = v.object({
  column: v.string(),
  values: v.optional(v.array(v.string())),
  min: v.optional(Finite),
  max: v.optional(Finite),
});

/** A plate map. It is at `url`, or else in `data`; with neither it was too large for the link. */
const TableOptions = v.partial(
  v.object({
    name: v.string(),
    url: v.string(),
    data: v.pipe(
      v.object({ columns: v.array(v.string()), rows: v.array(v.array(v.string())) }),
      v.check(
        ({ columns, rows }) => rows.every((row) => row.length === columns.length),
        "Every row needs a cell for each column",
      ),
    ),
    colorBy: v.string(),
    filters: v.array(TableFilter),
  }),
);

const Plane = v.pipe(
  v.strictTuple([v.string(), v.string()]),
  v.check(([across, down]) => across !== down, "The axes across and down must differ"),
  v.readonly(),
);

/** Half-open, in positions of an axis. */
const Range = v.pipe(
  v.tuple([Count, Count]),
  v.check(([from, to]) => from < to, "The range must end after it starts"),
  v.readonly(),
);

const Projection = v.object({
  axis: v.string(),
  mode: v.picklist(["max", "min", "mean"]),
  /** The whole axis unless given. */
  range: v.optional(Range),
});

const Degrees = v.pipe(v.number(), v.minValue(-1e6), v.maxValue(1e6));
const Factor = v.pipe(v.number(), v.minValue(1e-6), v.maxValue(1e9));

/** The 3D view. */
const Volume = v.object({
  rendering: v.picklist(["max", "additive"]),
  /** How much matter hides of what is behind it, in the additive rendering. */
  density: Factor,
  azimuth: Degrees,
  elevation: Degrees,
  roll: Degrees,
  /** At 1 the volume just fits the canvas, however it is turned. */
  zoom: Factor,
  /** What lies in the middle of the canvas, as shares of the volume's sides. */
  center: v.pipe(v.tuple([Share, Share, Share]), v.readonly()),
  /** By axis: the part of the image that is read, and the part that is shown. */
  crop: v.record(v.string(), Range),
  clip: v.record(v.string(), Range),
  /** `null` takes the finest that fits. */
  level: v.nullable(Count),
  smooth: v.boolean(),
  outline: v.boolean(),
});

export const DEFAULT_PLAYBACK = { playing: true, rate: 10, loop: true };

const Playback = v.object({
  axis: v.string(),
  playing: v.optional(v.boolean(), DEFAULT_PLAYBACK.playing),
  /** Frames a second, at most. */
  rate: v.optional(v.pipe(Finite, v.minValue(0.01), v.maxValue(240)), DEFAULT_PLAYBACK.rate),
  loop: v.optional(v.boolean(), DEFAULT_PLAYBACK.loop),
});

const Coordinate = v.pipe(v.number(), v.minValue(-MOST_COORDINATE), v.maxValue(MOST_COORDINATE));
const Points = v.array(v.pipe(v.tuple([Coordinate, Coordinate]), v.readonly()));
const Part = v.object({ points: Points, holes: v.optional(v.array(Points)) });

/** A shape on a plane of an image, in level-0 pixels from the image's outer corner. */
const Annotation = v.pipe(
  v.object({
    kind: v.picklist(SHAPE_KINDS),
    ...Part.entries,
    parts: v.optional(v.array(Part)),
    /** For text, the text. */
    name: v.optional(v.string()),
    class: v.optional(v.string()),
    color: v.optional(Color),
    /** The key of its image; the first image unless given. */
    image: v.optional(v.string()),
    /** The axes that its points are on; the file's own unless given. */
    plane: v.optional(Plane),
    /** Its position on other axes. Along one that is left out, it is on every plane. */
    index: v.optional(v.record(v.string(), Count)),
  }),
  v.check((annotation) => fitsItsKind(annotation), "It has the wrong number of points for its kind"),
);

const Annotations = v.partial(
  v.object({
    /** By their ids. In a list, one that a release cannot read would take all the others with it. */
    items: v.record(v.string(), Annotation),
    visible: v.boolean(),
    /** How many there were, if they were too many for the link. */
    omitted: Count,
  }),
);

const FIELDS = {
  index: v.record(v.string(), v.pipe(Finite, v.transform(Math.round))),
  /** One plane; three at right angles through one point; or the volume in 3D. */
  mode: v.nullable(v.picklist(["plane", "orthogonal", "volume"])),
  /** The axes across and down. `null` leaves them to the file. */
  plane: v.nullable(Plane),
  projection: v.nullable(Projection),
  /** The position in the middle of side panes that are too small for the whole depth. `null` follows the crosshair. */
  depthCenter: v.nullable(Finite),
  playback: v.nullable(Playback),
  volume: v.partial(Volume),
  /** `null` fits everything. */
  camera: v.nullable(Camera),
  channels: ChannelChanges,
  /** The same, for images whose channels differ from the first one's, by the id of their set. */
  channelSets: v.record(v.string(), ChannelChanges),
  /** Whether images share their set's limits, take them from their own files, or each have them measured. */
  contrast: v.picklist(["shared", "file", "auto"]),
  images: v.record(v.string(), ImageChange),
  layout: LayoutOptions,
  // These six are the `Reading`.
  system: v.nullable(v.string()),
  reader: v.nullable(v.array(v.string())),
  stack: v.nullable(v.literal("c")),
  tiles: v.nullable(v.picklist(["stitched", "apart"])),
  channelAxis: v.nullable(v.pipe(v.number(), v.safeInteger())),
  name: v.nullable(v.string()),
  /** Of all images, over the black behind them. */
  opacity: Share,
  labels: Labels,
  annotations: Annotations,
  table: v.nullable(TableOptions),
  /** Whether the side panel is open. */
  panel: v.boolean(),
};

export type Annotation = v.InferOutput<typeof Annotation>;
export type Annotations = v.InferOutput<typeof Annotations>;
export type Camera = v.InferOutput<typeof Camera>;
export type ChannelChange = v.InferOutput<typeof ChannelChange>;
export type ImageChange = v.InferOutput<typeof ImageChange>;
export type LabelChange = v.InferOutput<typeof LabelChange>;
export type TableFilter = v.InferOutput<typeof TableFilter>;
export type TableOptions = v.InferOutput<typeof TableOptions>;
export type LayoutOptions = v.InferOutput<typeof LayoutOptions>;
export type VolumeSettings = v.InferOutput<typeof Volume>;
export type ViewChange = { [K in keyof typeof FIELDS]?: v.InferOutput<(typeof FIELDS)[K]> };
export type View = ViewChange & Required<Pick<ViewChange, "index">> & { version: typeof VIEW_VERSION };

export const DEFAULT_VIEW: View = { version: VIEW_VERSION, index: {} };

export function readingOf({ system, reader, stack, tiles, channelAxis, name }: ViewChange): Reading {
  const fields = Object.entries({ system, reader, stack, tiles, channelAxis, name });
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined && value !== null));
}

const SCHEMAS = new Map<string, v.GenericSchema>(Object.entries(FIELDS));

/** A field's value as the View holds it; or else the first thing that is wrong with it, and where in it that lies. */
export function readField(name: string, input: unknown): { value: unknown } | { fault: string; path: unknown[] } {
  const schema = SCHEMAS.get(name);
  if (!schema) return { fault: `${name}: not known to this version of the viewer`, path: [] };
  const result = v.safeParse(schema, input, { abortEarly: true });
  if (result.success) return { value: result.output };
  const [issue] = result.issues;
  const path = issue.path?.map(({ key }) => key) ?? [];
  return { fault: `${[name, ...path].join(".")}: ${issue.message}`, path };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** For the API, where a mistake should be refused rather than passed over. */
export function parseViewChange(input: unknown): ViewChange {
  const faults = isRecord(input) ? [] : ["a View must be an object"];
  const fields = Object.entries(isRecord(input) ? input : {}).flatMap(([name, given]) => {
    if (name === "version" || given === undefined) return [];
    const field = readField(name, given);
    if ("value" in field) return [[name, field.value]];
    faults.push(field.fault);
    return [];
  });
  if (faults.length > 0) throw new ViewerError("invalid-view", `The View was not changed. ${faults.join("; ")}.`);
  return Object.fromEntries(fields);
}

export function mergeChannels(channels: ChannelChange[] = [], changes: ChannelChange[] = []): ChannelChange[] {
  const length = Math.max(channels.length, changes.length);
  const merged = Array.from({ length }, (_, i) => {
    const given = Object.entries(changes[i] ?? {}).filter(([, value]) => value !== undefined);
    return { ...channels[i], ...Object.fromEntries(given) };
  });
  return merged.slice(0, merged.findLastIndex((change) => Object.keys(change).length > 0) + 1);
}

/** `index`, `labels`, `annotations` and `volume` are merged by key, and `channels` by position and setting; other fields are replaced. */
export function mergeView(view: View, change: ViewChange): View {
  return {
    ...view,
    ...change,
    index: change.index ? { ...view.index, ...change.index } : view.index,
    ...(change.labels && { labels: { ...view.labels, ...change.labels } }),
    ...(change.annotations && { annotations: { ...view.annotations, ...change.annotations } }),
    ...(change.volume && { volume: { ...view.volume, ...change.volume } }),
    ...(change.channels && { channels: mergeChannels(view.channels, change.channels) }),
  };
}
