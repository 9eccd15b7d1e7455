/** Tiled, deflated OME-TIFF with its pyramid in SubIFDs. All directories come first, so one request fetches many. */

import { PHOTOMETRIC, TAG } from "../../formats/tiff/tags.ts";
import { nth, product } from "../../model/numbers.ts";
import { DATA_TYPES, isFloat, isWide, type PixelArray } from "../../model/pixels.ts";
import { ViewerError } from "../../model/problem.ts";
import { conversion } from "../../model/units.ts";
import { compress } from "../bytes.ts";
import { type Bytes, Spool } from "../spool.ts";
import type { ExportPlan, Writer } from "../writer.ts";
import { directoryOf, type Field, headerOf, integers, type OffsetWidth, rational, text } from "./directory.ts";
import { omeUnitOf } from "./units.ts";
import { omeXmlOf } from "./xml.ts";

const DEFLATE = 8;

const SAMPLE_FORMAT = { unsigned: 1, signed: 2, float: 3 };
const UNASSOCIATED_ALPHA = 2;
const CENTIMETRE = 3;

/** Where the tiles of one tier lie in the data, plane after plane. */
export interface TileTable {
  offsets: number[];
  lengths: number[];
}

function narrowed(values: PixelArray): PixelArray {
  if (!isWide(values)) return values;
  const narrow = new (values instanceof BigInt64Array ? Int32Array : Uint32Array)(values.length);
  for (let i = 0; i < values.length; i++) {
    narrow[i] = Number(values[i]);
    if (narrow[i] === Number(values[i])) continue;
    throw new ViewerError(
      "export-values",
      `OME-TIFF has no 64-bit integers, and ${values[i]} does not fit in 32 bits.`,
      {
        advice: "Export as OME-Zarr, which keeps every value.",
      },
    );
  }
  return narrow;
}

/** For programs that do not read OME-XML. */
function resolutionOf({ cutout: { across, down } }: ExportPlan, tier: number): Field[] {
  const [x = 0, y = 0] = [across, down].map((axis) => {
    const unit = omeUnitOf({ ...axis, name: "x" });
    return unit && unit !== "pixel" ? conversion("cm", unit) / Math.abs(axis.scale) / 2 ** tier : 0;
  });
  if (Math.min(x, y) < 1e-3 || Math.max(x, y) >= 2 ** 31) return [];
  return [rational(TAG.XResolution, x), rational(TAG.YResolution, y), integers(TAG.ResolutionUnit, 2, [CENTIMETRE])];
}

/** The fields that are the same in every plane. */
function layoutOf(plan: ExportPlan, tier: number): Field[] {
  const { dtype } = plan;
  const { size, tile } = nth(plan.tiers, tier);
  const samples = plan.samples?.size ?? 1;
  const each = (value: number) => Array.from({ length: samples }, () => value);
  return [
    integers(TAG.NewSubfileType, 4, [Math.min(tier, 1)]),
    integers(TAG.ImageWidth, 4, [size[0]]),
    integers(TAG.ImageLength, 4, [size[1]]),
    integers(TAG.BitsPerSample, 2, each(8 * DATA_TYPES[dtype].bytes)),
    integers(TAG.Compression, 2, [DEFLATE]),
    integers(TAG.PhotometricInterpretation, 2, [samples > 1 ? PHOTOMETRIC.rgb : PHOTOMETRIC.minIsBlack]),
    integers(TAG.SamplesPerPixel, 2, [samples]),
    integers(TAG.PlanarConfiguration, 2, [1]),
    integers(TAG.TileWidth, 4, [tile[0]]),
    integers(TAG.TileLength, 4, [tile[1]]),
    integers(
      TAG.SampleFormat,
      2,
      each(SAMPLE_FORMAT[isFloat(dtype) ? "float" : dtype.startsWith("u") ? "unsigned" : "signed"]),
    ),
    ...(samples === 4 ? [integers(TAG.ExtraSamples, 2, [UNASSOCIATED_ALPHA])] : []),
    ...resolutionOf(plan, tier),
  ];
}

/** Puts the header and the directories before the data. The file is a BigTIFF if it passes 4 GiB. */
export async function assemble(plan: ExportPlan, tables: TileTable[], data: Blob): Promise<Blob> {
  const description = text(TAG.ImageDescription, omeXmlOf(plan));
  const layouts = plan.tiers.map((_, tier) => layoutOf(plan, tier));

  /** The directories of a plane, finest first. Their lengths depend on no offset. */
  function directoriesOf(
    plane: number,
    width: OffsetWidth,
    starts: number[],
    next: number,
    dataStart: number,
  ): Bytes[] {
    return plan.tiers.map(({ grid }, tier) => {
      const { offsets, lengths } = nth(tables, tier);
      const own = (list: number[]) => list.slice(plane * product(grid), (plane + 1) * product(grid));
      const fields = [
        ...nth(layouts, tier),
        integers(
          TAG.TileOffsets,
          width,
          own(offsets).map((offset) => dataStart + offset),
        ),
        integers(TAG.TileByteCounts, 4, own(lengths)),
        ...(tier === 0 && starts.length > 1 ? [integers(TAG.SubIFDs, width, starts.slice(1))] : []),
        ...(tier === 0 && plane === 0 ? [description] : []),
      ];
      return directoryOf(fields, width, nth(starts, tier), tier === 0 ? next : 0);
    });
  }

  const measure = (width: OffsetWidth) => {
    const lengthsOf = (plane: number) =>
      directoriesOf(
        plane,
        width,
        plan.tiers.map(() => 0),
        0,
        0,
      ).map(({ length }) => length);
    const [first, later] = [lengthsOf(0), lengthsOf(plan.planes - 1)];
    const sum = (lengths: number[]) => lengths.reduce((total, length) => total + length);
    return { width, first, later, dataStart: headerOf(width).length + sum(first) + (plan.planes - 1) * sum(later) };
  };
  const small = measure(4);
  const { width, first, later, dataStart } = small.dataStart + data.size < 2 ** 32 ? small : measure(8);

  const head = new Spool();
  await head.append(headerOf(width));
  for (let plane = 0; plane < plan.planes; plane++) {
    const starts = [head.size];
    for (const [tier, length] of (plane === 0 ? first : later).entries()) starts.push(nth(starts, tier) + length);
    const end = starts.pop() ?? 0;
    await head.append(...directoriesOf(plane, width, starts, plane + 1 < plan.planes ? end : 0, dataStart));
  }
  return new Blob([await head.close(), data], { type: "image/tiff" });
}

export function createWriter(plan: ExportPlan): Writer {
  const data = new Spool();
  const tables = plan.tiers.map((): TileTable => ({ offsets: [], lengths: [] }));
  return {
    async add({ tier, plane, column, row }, values) {
      const bytes = await compress(narrowed(values), "deflate");
      const [{ grid }, { offsets, lengths }] = [nth(plan.tiers, tier), nth(tables, tier)];
      const number = (plane * grid[1] + row) * grid[0] + column;
      [offsets[number], lengths[number]] = [data.size, bytes.length];
      await data.append(bytes);
    },
    finish: async () => assemble(plan, tables, await data.close()),
  };
}
