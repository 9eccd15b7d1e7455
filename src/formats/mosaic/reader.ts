/** An image whose tiles follow each other on an axis, as one stitched image or as a gallery of its tiles. */

import * as v from "valibot";
import type { Point } from "../../model/geometry.ts";
import { baseLevel, type Image, type Level, levelSpan, onPlane } from "../../model/image.ts";
import { nth, range } from "../../model/numbers.ts";
import { ViewerError, warning } from "../../model/problem.ts";
import type { Group, Opened, OpenRequest } from "../../model/scene.ts";
import { cellsOf } from "../file/stage.ts";
import type { Inlay, Reader, Shelf } from "../reader.ts";
import { remembered } from "../remembered.ts";

const NAME = "mosaic";
const CHUNK_SIDE = 512;
/** Positions that spread further are not those of one mosaic. */
const MOST_SIDE = 2 ** 24;

/** The stored image, and which of its tiles, or else all. */
const Whole = v.object({ url: v.string(), part: v.optional(v.string()), listedBy: v.string() });
const Selection = v.object({ whole: Whole, tile: v.optional(v.number()) });
const Storage = v.object({ ...Selection.entries, level: v.number() });
type Selection = v.InferOutput<typeof Selection>;

interface Mosaic {
  image: Image;
  axis: number;
  /** In whole level-0 pixels from the corner of the mosaic. */
  corners: Point[];
}

function mosaicIn({ node }: Opened): Mosaic | undefined {
  if (node.kind !== "image" || !node.tiles || !("axis" in node.tiles)) return undefined;
  const { image, tiles } = node;
  const axis = image.axes.findIndex(({ name }) => name === tiles.axis);
  const [left, top] = tiles.corners.reduce(
    (a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1])],
    [Infinity, Infinity],
  );
  const corners = tiles.corners.map(([x, y]): Point => [Math.round(x - left), Math.round(y - top)]);
  const isPossible = corners.length === baseLevel(image).shape[axis] && corners.flat().every((at) => at <= MOST_SIDE);
  return isPossible && corners.flat().some(Boolean) ? { image, axis, corners } : undefined;
}

const mosaicAt = remembered(
  async (shelf, key) => {
    const mosaic = mosaicIn(await shelf.openAsStored(v.parse(Whole, JSON.parse(key))));
    if (!mosaic) throw new ViewerError("invalid-file", "The file has changed, and is no mosaic now. Open it again.");
    return mosaic;
  },
  ({ corners }) => 4096 + 64 * corners.length,
);

function cornersIn({ image, corners }: Mosaic, level: Level, tile?: number): Point[] {
  const [across, down] = image.plane.map((axis) => levelSpan(image, level, axis).factor);
  return tile === undefined
    ? corners.map(([x, y]) => [Math.round(x / (across ?? 1)), Math.round(y / (down ?? 1))])
    : [[0, 0]];
}

function imageOf(mosaic: Mosaic, selection: Selection): Image {
  const { image, axis } = mosaic;
  const { tile } = selection;
  const without = <T>(list: T[]) => list.toSpliced(axis, 1);
  const levels = image.levels.map((level, position): Level => {
    const corners = cornersIn(mosaic, level, tile);
    const [shape, chunks] = [[...level.shape], [...level.chunks]];
    for (const [i, along] of tile === undefined ? image.plane.entries() : []) {
      shape[along] = nth(shape, along) + corners.reduce((most, corner) => Math.max(most, nth(corner, i)), 0);
      chunks[along] = Math.min(CHUNK_SIDE, nth(shape, along));
    }
    return {
      shape: without(shape),
      chunks: without(chunks),
      scale: without(level.scale),
      translation: without(level.translation),
      dtype: level.dtype,
      fill: level.fill,
      encoding: level.encoding,
      lossy: level.lossy,
      path: `${level.path} ${tile === undefined ? "stitched" : `tile ${tile}`}`.trim(),
      storage: { ...selection, level: position },
    };
  });
  const [across, down] = image.plane;
  const plane = [across - Number(across > axis), down - Number(down > axis)] as const;
  return { ...image, reader: NAME, axes: without(image.axes), plane, levels };
}

/** Each tile keeps its neighbours. */
function galleryOf({ image, corners }: Mosaic, whole: Selection["whole"]): Group {
  const cells = cellsOf(corners, onPlane(image, baseLevel(image).shape));
  const members = corners.map((_, tile) => ({
    path: String(tile),
    name: `Tile ${tile + 1}`,
    cell: nth(cells, tile),
    address: { url: image.url, part: `${whole.part ?? ""} tile ${tile}`, listedBy: NAME, context: { whole, tile } },
  }));
  return { kind: "collection", name: image.name, format: image.format, arrangement: "grid", comparable: true, members };
}

/** Shows what a reader has marked as tiled in the way that the request asks for. */
export async function placeTiles(shelf: Shelf, request: OpenRequest, opened: Opened): Promise<Opened> {
  const { node, warnings } = opened;
  if (node.kind !== "image" || !node.tiles) return opened;
  const [isApart, listedBy] = [request.tiles === "apart", node.image.reader];
  if ("apart" in node.tiles) {
    const apart = isApart ? await shelf.openAsStored({ listedBy, ...node.tiles.apart }) : opened;
    return { ...opened, node: apart.node, warnings: [...new Set([...warnings, ...apart.warnings])], isMosaic: true };
  }
  const mosaic = mosaicIn(opened);
  if (!mosaic) {
    const message = `The positions of the tiles of ${node.image.name} make no mosaic, so the tiles have a slider.`;
    return node.tiles.corners.length > 1
      ? { ...opened, warnings: [...warnings, warning("contradiction", message)] }
      : opened;
  }
  const whole = { url: request.url, part: request.part, listedBy };
  const placed = isApart ? galleryOf(mosaic, whole) : { kind: "image" as const, image: imageOf(mosaic, { whole }) };
  return { ...opened, node: placed, isMosaic: true };
}

export const reader: Reader = {
  async open(shelf, { context }) {
    const selection = v.parse(Selection, context);
    const image = imageOf(await mosaicAt(shelf, JSON.stringify(selection.whole)), selection);
    return { node: { kind: "image", image }, warnings: [] };
  },
  async documents(shelf, _, [level]) {
    if (!level) return [];
    const { image } = await mosaicAt(shelf, JSON.stringify(v.parse(Storage, level.storage).whole));
    return shelf.documents(image);
  },
  async inlays(shelf, _, { storage, chunks }, coords) {
    const { whole, tile, level: position } = v.parse(Storage, storage);
    const mosaic = await mosaicAt(shelf, JSON.stringify(whole));
    const { reader, url, plane, levels } = mosaic.image;
    const level = nth(levels, position);
    const axes = range(level.shape.length).toSpliced(mosaic.axis, 1);
    const meets = (corner: Point) =>
      plane.every((own, i) => {
        const [side, at] = [nth(chunks, axes.indexOf(own)), nth(coords, axes.indexOf(own))];
        return nth(corner, i) < (at + 1) * side && nth(corner, i) + nth(level.shape, own) > at * side;
      });
    return cornersIn(mosaic, level, tile).flatMap((corner, i): Inlay[] => {
      if (!meets(corner)) return [];
      const origin = axes.map((own) => corner[plane.indexOf(own)] ?? 0);
      return [{ reader, url, level, axes, origin, index: level.shape.map(() => 0).with(mosaic.axis, tile ?? i) }];
    });
  },
  fetchChunk: async () => undefined,
};
