/** Where each file of a dataset lies, both ways. */

import { type Dataset, fileSide, levelSize } from "./datasets.ts";

/** One chunk or shard. `well` counts along the rows, and is 0 outside a plate; `slab` counts chunks along z. */
export interface Place {
  well: number;
  level: number;
  channel: number;
  slab: number;
  row: number;
  column: number;
}

const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
export const ROW_NAMES = [...LETTERS, ...[...LETTERS].map((letter) => `A${letter}`)];

export function wellPath(columns: number, well: number): string {
  return `${ROW_NAMES[Math.floor(well / columns)]}/${(well % columns) + 1}`;
}

/** The image's folder, with its slash; empty outside a plate. */
export function imagePrefix({ plate }: Dataset, well: number): string {
  return plate ? `${wellPath(plate.columns, well)}/0/` : "";
}

export function keyOf(dataset: Dataset, { well, level, channel, slab, row, column }: Place): string {
  const parts = [level, ...(dataset.shard ? ["c"] : []), channel, ...(dataset.planes > 1 ? [slab] : []), row, column];
  return imagePrefix(dataset, well) + parts.join("/");
}

/** Absent if the dataset has no such chunk or shard. */
export function placeOf(dataset: Dataset, key: string): Place | undefined {
  const parts = key.split("/");
  const { rows, columns } = dataset.plate ?? { rows: 1, columns: 1 };
  const [rowName = "A", columnName = "1"] = dataset.plate ? parts.splice(0, 3) : [];
  const well = ROW_NAMES.indexOf(rowName) * columns + Number(columnName) - 1;
  const [level = -1, channel = -1, ...rest] = parts.filter((part) => part !== "c").map(Number);
  const [slab = -1, row = -1, column = -1] = dataset.planes > 1 ? rest : [0, ...rest];
  const place = { well, level, channel, slab, row, column };

  const [width, height] = levelSize(dataset, level);
  const side = fileSide(dataset, level);
  const counts = [rows * columns, dataset.levels, dataset.channels, dataset.planes / dataset.chunkPlanes];
  const limits = [...counts, height / side, width / side];
  const exists = Object.values(place).every((at, i) => Number.isInteger(at) && at >= 0 && at < (limits[i] ?? 0));
  return exists && keyOf(dataset, place) === key ? place : undefined;
}
