/** The scenes of a CZI file, and the tiles of each, as images and collections. */

import { type Point, sizeOf } from "../../model/geometry.ts";
import type { Image } from "../../model/image.ts";
import { nth, range } from "../../model/numbers.ts";
import type { Group, ImageNode } from "../../model/scene.ts";
import type { DeclaredChannel } from "../channels.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { type FileAxis, makeImage, seriesOf } from "../file/image.ts";
import { squareUnlessSpatial } from "../file/planes.ts";
import { cellsOf } from "../file/stage.ts";
import type { Metadata } from "./metadata.ts";
import { Mosaic } from "./mosaic.ts";
import type { SubBlock } from "./sub-block.ts";

const FORMAT = "Zeiss CZI";

export interface Calibration {
  metadata: Metadata;
  /** In seconds. */
  timeStep?: number;
}

/** In the order of their keys. */
function grouped(blocks: SubBlock[], key: "scene" | "tile"): [number, SubBlock[]][] {
  const groups = new Map<number, SubBlock[]>();
  for (const block of blocks) if (!groups.get(block[key])?.push(block)) groups.set(block[key], [block]);
  return [...groups].sort(([a], [b]) => a - b);
}

/** A scene or a tile. Its `part` is its position among the scenes, and then among the tiles, as in "2" or "2 14". */
export class Field {
  readonly part: string;
  readonly name: string;
  readonly mosaic: Mosaic;
  #tiles: Field[] | undefined;

  constructor(part: string, name: string, mosaic: Mosaic) {
    this.part = part;
    this.name = name;
    this.mosaic = mosaic;
  }

  get tiles(): Field[] {
    this.#tiles ??= grouped(this.mosaic.base, "tile")
      .flatMap(([, blocks]) => Mosaic.of(blocks) ?? [])
      .map((mosaic, i) => new Field(`${this.part} ${i}`, `Tile ${i + 1}`, mosaic));
    return this.#tiles;
  }

  get isTiled(): boolean {
    const { base } = this.mosaic;
    const first = nth(base, 0);
    return base.some(
      ({ tile, rect }) => tile !== first.tile && (rect.left !== first.rect.left || rect.top !== first.rect.top),
    );
  }
}

export function scenesOf(blocks: SubBlock[], { sceneNames }: Metadata): Field[] {
  return grouped(blocks, "scene")
    .flatMap(([index, own]) => {
      const mosaic = Mosaic.of(own);
      return mosaic ? { mosaic, name: sceneNames.get(index) } : [];
    })
    .map(({ mosaic, name }, i) => new Field(String(i), name || `Scene ${i + 1}`, mosaic));
}

function channelsOf({ outer, samples, channelTypes }: Mosaic, metadata: Metadata): DeclaredChannel[] {
  const [only = 0] = channelTypes.keys();
  const { start, size } = outer.find(({ name }) => name === "c") ?? { start: only, size: 1 };
  const channels = metadata.channels(start, size, channelTypes);
  if (samples === 1 || size > 1) return channels;
  const { low, high, gamma } = channels[0] ?? {};
  return range(3).map(() => ({ low, high, gamma }));
}

function imageOf(file: ByteFile, { part, mosaic }: Field, name: string, { metadata, timeStep }: Calibration): Image {
  const names = [...mosaic.outer.map((dimension) => dimension.name), "y", "x", ...(mosaic.samples > 1 ? ["s"] : [])];
  const axes = names.map((axis): FileAxis => {
    if (axis === "t") return { name: axis, step: timeStep, unit: "second" };
    return "xyz".includes(axis) ? { name: axis, step: metadata.pixelSize(axis), unit: "micrometer" } : { name: axis };
  });
  // A scan of one line is shown against depth or time.
  const [, height] = sizeOf(mosaic.bounds);
  const down = (height === 1 && ["z", "t"].find((axis) => names.includes(axis))) || "y";
  const [levels, channels] = [mosaic.levels(part), channelsOf(mosaic, metadata)];
  return squareUnlessSpatial(
    makeImage(file, { reader: "czi", name, format: FORMAT, axes, levels, channels, plane: ["x", down] }),
  );
}

export function nodeOf(file: ByteFile, field: Field, name: string, calibration: Calibration): ImageNode {
  const tiles = field.isTiled && { apart: { url: file.url, part: `${field.part} tiles` } };
  return { kind: "image", image: imageOf(file, field, name, calibration), ...(tiles && { tiles }) };
}

/** Each member carries its place on the stage, for the layout that goes by that. */
export function groupOf(file: ByteFile, fields: Field[], { metadata }: Calibration): Group {
  const group = seriesOf(
    file,
    FORMAT,
    fields.map(({ name }) => name),
  );
  const [across = 1, down = 1] = [metadata.pixelSize("x"), metadata.pixelSize("y")];
  const members = group.members.map((member, i) => {
    const { part, mosaic } = nth(fields, i);
    const translate: Point = [mosaic.bounds.left * across, mosaic.bounds.top * down];
    return { ...member, address: { url: file.url, part }, translate };
  });
  return { ...group, members, comparable: true };
}

export function tilesApart(file: ByteFile, { tiles }: Field, name: string, calibration: Calibration): Group {
  const group = groupOf(file, tiles, calibration);
  const corners = tiles.map(({ mosaic: { bounds } }): Point => [bounds.left, bounds.top]);
  const cells = cellsOf(corners, sizeOf(nth(tiles, 0).mosaic.bounds));
  return { ...group, name, members: group.members.map((member, i) => ({ ...member, cell: nth(cells, i) })) };
}
