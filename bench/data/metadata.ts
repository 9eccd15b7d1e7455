import { writeArrayMetadata } from "../../scripts/zarr/array-metadata.ts";
import { type Axis, type Files, writeGroup, writeOmeGroup } from "../../scripts/zarr/write.ts";
import { type Dataset, fileSide, levelSize, openingPlane } from "./datasets.ts";
import { ENCODINGS } from "./encodings.ts";
import { imagePrefix, ROW_NAMES, wellPath } from "./keys.ts";
import { colorsOf } from "./pattern.ts";

/** Every document of a dataset, by key. None is consolidated. */
export function metadataOf(dataset: Dataset): Files {
  const image = imageMetadata(dataset);
  if (!dataset.plate) return image;

  const { rows, columns } = dataset.plate;
  const files: Files = new Map();
  const wells = Array.from({ length: rows * columns }, (_, well) => ({
    path: wellPath(columns, well),
    rowIndex: Math.floor(well / columns),
    columnIndex: well % columns,
  }));
  const plate = {
    version: "0.4",
    name: dataset.name,
    field_count: 1,
    rows: ROW_NAMES.slice(0, rows).map((name) => ({ name })),
    columns: Array.from({ length: columns }, (_, column) => ({ name: String(column + 1) })),
    wells,
  };
  writeOmeGroup(files, "", "0.4", { plate });
  for (const { name } of plate.rows) writeGroup(files, name, 2);
  for (const [well, { path }] of wells.entries()) {
    writeOmeGroup(files, path, "0.4", { well: { version: "0.4", images: [{ path: "0" }] } });
    for (const [key, bytes] of image) files.set(imagePrefix(dataset, well) + key, bytes);
  }
  return files;
}

function imageMetadata(dataset: Dataset): Files {
  const { name, shard, channels, planes, chunk, chunkPlanes } = dataset;
  const version = shard ? "0.5" : "0.4";
  const inOrder = <T>(c: T, z: T, y: T, x: T) => (planes > 1 ? [c, z, y, x] : [c, y, x]);
  const space = (name: string) => ({ name, type: "space", unit: "micrometer" });
  const axes = inOrder<Axis>({ name: "c", type: "channel" }, space("z"), space("y"), space("x"));
  const datasets = Array.from({ length: dataset.levels }, (_, level) => ({
    path: String(level),
    coordinateTransformations: [{ type: "scale", scale: inOrder(1, 1, 2 ** level, 2 ** level) }],
  }));

  const files: Files = new Map();
  const multiscales = [{ version: shard ? undefined : version, name, axes, datasets }];
  writeOmeGroup(files, "", version, { multiscales, omero: omeroOf(dataset) });
  for (const [level, { path }] of datasets.entries()) {
    const [width, height] = levelSize(dataset, level);
    const side = fileSide(dataset, level);
    writeArrayMetadata(files, path, {
      format: shard ? 3 : 2,
      shape: inOrder(channels, planes, height, width),
      chunks: inOrder(1, chunkPlanes, Math.min(chunk, side), Math.min(chunk, side)),
      shards: shard ? inOrder(1, chunkPlanes, side, side) : undefined,
      dimensionNames: shard ? axes.map((axis) => axis.name) : undefined,
      codec: dataset.encoding === "blosc-lz4" ? "blosc" : dataset.encoding,
      dtype: "uint16",
      indexLocation: "end",
      separator: "/",
      fill: 0,
      bigEndian: false,
      order: "C",
    });
  }
  return files;
}

/** With windows in the file, no viewer has to measure contrast. */
function omeroOf(dataset: Dataset): object {
  return {
    channels: colorsOf(dataset).map((color, channel) => ({
      label: `Channel ${channel + 1}`,
      active: true,
      color: Buffer.from(color).toString("hex"),
      window: { min: 0, max: 65535, start: 0, end: ENCODINGS[dataset.encoding].peak },
    })),
    rdefs: { model: "color", defaultZ: openingPlane(dataset), defaultT: 0 },
  };
}
