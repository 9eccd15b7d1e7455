import { type ArrayOptions, writeArray } from "./array.ts";
import type { DataType, Value } from "./data-types.ts";
import { type Files, joinKey } from "./files.ts";
import { zip } from "./grid.ts";
import { formatOf, type OmeVersion, writeOmeGroup } from "./group.ts";

export interface Axis {
  name: string;
  type?: string;
  unit?: string;
}

export interface LevelOptions {
  shape: number[];
  /** One whole plane unless given. */
  chunks?: number[];
  shards?: number[];
  /** The size of level 0 over the size of this level, rounded, unless given. Written from 0.4 on. */
  scale?: number[];
  translation?: number[];
}

type Storage = Pick<ArrayOptions, "codec" | "indexLocation" | "separator" | "fill" | "bigEndian" | "order">;

export interface ImageOptions extends Storage {
  /** "0.4" unless given. */
  version?: OmeVersion;
  name?: string;
  /** One letter for each axis, as in "czyx", or the axes in full. */
  axes: string | Axis[];
  /** "uint8" unless given. */
  dtype?: DataType;
  /** Finest first. They are stored under "0", "1" and so on. */
  levels: LevelOptions[];
  /** The `coordinateTransformations` of the image as a whole. */
  transformations?: object[];
  omero?: object;
  /** Further OME keys beside `multiscales`, such as `image-label`. */
  attributes?: object;
  value: (index: number[], level: number) => Value;
}

const AXIS_TYPES: Record<string, string> = { t: "time", c: "channel", z: "space", y: "space", x: "space" };

export async function writeImage(files: Files, path: string, options: ImageOptions): Promise<void> {
  const { version = "0.4", dtype = "uint8", levels, omero, attributes, value } = options;
  const { codec, indexLocation, separator = version === "0.1" ? "." : "/", fill, bigEndian, order } = options;
  const storage: Storage = { codec, indexLocation, separator, fill, bigEndian, order };
  const axes = expandAxes(options.axes);
  const names = axes.map((axis) => axis.name);

  writeOmeGroup(files, path, version, { multiscales: [multiscale(version, axes, options)], omero, ...attributes });
  for (const [level, { shape, chunks, shards }] of levels.entries()) {
    if (shape.length !== axes.length) throw new Error(`A shape of [${shape}] does not suit the axes ${names}.`);
    await writeArray(files, joinKey(path, String(level)), {
      ...storage,
      format: formatOf(version),
      shape,
      chunks: chunks ?? wholePlane(shape, names),
      shards,
      dtype,
      dimensionNames: version === "0.3" || version === "0.5" ? names : undefined,
      value: (index) => value(index, level),
    });
  }
}

function expandAxes(axes: string | Axis[]): Axis[] {
  return typeof axes === "string" ? [...axes].map((name) => ({ name, type: AXIS_TYPES[name] })) : axes;
}

/** The plane is that of the axes named y and x, else that of the last two. */
function wholePlane(shape: number[], names: string[]): number[] {
  const plane = names.includes("y") && names.includes("x") ? ["y", "x"] : names.slice(-2);
  return shape.map((size, axis) => (plane.includes(names[axis] ?? "") ? size : 1));
}

function multiscale(version: OmeVersion, axes: Axis[], { name, levels, transformations }: ImageOptions): object {
  const paths = levels.map((_, level) => ({ path: String(level) }));
  if (version === "0.1" || version === "0.2") return { version, name, datasets: paths };
  if (version === "0.3") return { version, name, axes: axes.map((axis) => axis.name), datasets: paths };

  const finest = levels[0]?.shape ?? [];
  return {
    version: version === "0.4" ? version : undefined,
    name,
    axes,
    datasets: levels.map((level, i) => ({ ...paths[i], coordinateTransformations: placeLevel(level, finest) })),
    coordinateTransformations: transformations,
  };
}

function placeLevel({ shape, scale, translation }: LevelOptions, finest: number[]): object[] {
  return [
    { type: "scale", scale: scale ?? zip(finest, shape, (full, size) => Math.round(full / size)) },
    ...(translation ? [{ type: "translation", translation }] : []),
  ];
}
