/** The `zarr.json` documents of an OME-Zarr 0.5 image. */

import type { Channel, LabelStyle, Window } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { DATA_TYPES, isFloat, plainValue } from "../../model/pixels.ts";
import { isUncalibrated, standardName } from "../../model/units.ts";
import type { CutAxis } from "../cutout.ts";
import type { ExportPlan, Tier } from "../writer.ts";

export const VERSION = "0.5";

const BYTES = { name: "bytes", configuration: { endian: "little" } };
const CODECS = [BYTES, { name: "gzip", configuration: { level: 6 } }];

function axesOf({ outer, cutout: { down, across } }: ExportPlan): CutAxis[] {
  return [...outer, ...[down, across].map((axis) => ({ ...axis, type: axis.type ?? "space" }))];
}

/** The side of a tier's shards, in tiles. With 1 there are none. */
export function shardSideOf({ heldSide }: ExportPlan, { grid }: Tier): number {
  return Math.min(heldSide, Math.max(...grid));
}

export function arrayDocument(plan: ExportPlan, tier: Tier): object {
  const { outer, dtype } = plan;
  const side = shardSideOf(plan, tier);
  const tiles = (each: number) => [...outer.map(() => 1), each * tier.tile[1], each * tier.tile[0]];
  const sharding = {
    chunk_shape: tiles(1),
    codecs: CODECS,
    index_codecs: [BYTES, { name: "crc32c" }],
    index_location: "end",
  };
  return {
    zarr_format: 3,
    node_type: "array",
    shape: [...outer.map(({ size }) => size), tier.size[1], tier.size[0]],
    data_type: dtype,
    chunk_grid: { name: "regular", configuration: { chunk_shape: tiles(side) } },
    chunk_key_encoding: { name: "default", configuration: { separator: "/" } },
    fill_value: dtype === "bool" ? false : 0,
    codecs: side > 1 ? [{ name: "sharding_indexed", configuration: sharding }] : CODECS,
    dimension_names: axesOf(plan).map(({ name }) => name),
    attributes: {},
  };
}

/** A coarser pixel has its centre amid those that it stands for. */
function datasetOf(plan: ExportPlan, tier: number): object {
  const axes = axesOf(plan).map((axis, i) => ({ ...axis, factor: i < plan.outer.length ? 1 : 2 ** tier }));
  return {
    path: String(tier),
    coordinateTransformations: [
      { type: "scale", scale: axes.map(({ scale, factor }) => scale * factor) },
      {
        type: "translation",
        translation: axes.map(({ scale, translation, factor }) => translation + (scale * (factor - 1)) / 2),
      },
    ],
  };
}

function channelOf({ dtype }: ExportPlan, channel: Channel, extremes: Window): object {
  const { name, color, visible, invert, gamma, low = extremes[0], high = extremes[1], bounds } = channel;
  const isNarrow = !isFloat(dtype) && DATA_TYPES[dtype].bytes <= 2;
  const [min, max] = bounds ?? (isNarrow ? DATA_TYPES[dtype].range : extremes);
  return {
    label: name,
    color: color.slice(1).toUpperCase(),
    active: visible,
    inverted: invert,
    family: gamma === 1 ? "linear" : "polynomial",
    coefficient: gamma,
    window: { min: Math.min(min, low), max: Math.max(max, high), start: low, end: high },
  };
}

function imageLabelOf(style: LabelStyle | undefined): object {
  const list = <T>(byId: Record<string, T> = {}, fields: (value: T) => object) => {
    const items = Object.entries(byId).map(([id, value]) => ({
      ...fields(value),
      "label-value": plainValue(BigInt(id)),
    }));
    return items.length > 0 ? items : undefined;
  };
  return {
    version: VERSION,
    colors: list(style?.colors, (rgba) => ({ rgba })),
    properties: list(style?.properties, (own) => own),
  };
}

export function groupDocument(plan: ExportPlan, extremes: Window[]): object {
  const { name, role, labelStyle, channels, isAveraged } = plan.cutout;
  const multiscale = {
    name,
    axes: axesOf(plan).map(({ name, type, unit }) => ({
      name,
      type,
      unit: unit && !isUncalibrated(unit) ? standardName(unit) : undefined,
    })),
    datasets: plan.tiers.map((_, tier) => datasetOf(plan, tier)),
    type: isAveraged ? "mean" : "nearest",
  };
  const looks =
    role === "labels"
      ? { "image-label": imageLabelOf(labelStyle) }
      : {
          omero: {
            name,
            channels: channels.map((channel, i) => channelOf(plan, channel, nth(extremes, i))),
            rdefs: { model: "color" },
          },
        };
  return {
    zarr_format: 3,
    node_type: "group",
    attributes: { ome: { version: VERSION, multiscales: [multiscale], ...looks } },
  };
}
