import { intersect, invert, mapRect, type Point, type Rect, stretchOf } from "../model/geometry.ts";
import { levelToPixels, onPlane, pixelBounds } from "../model/image.ts";
import { type Plane, planeAt, planeKey, type Region } from "../model/raster.ts";
import { rule, tilesIn } from "../model/tiling.ts";
import type { Placed } from "../view/layout/layout.ts";
import {
  backdropOf,
  bytesOf,
  type Grade,
  gradeFor,
  type Selection,
  sameGrade,
  standInsFor,
  texelsToPixels,
} from "./grades.ts";
import type { Job, Paint, Sheet, Tiling } from "./sheet.ts";

/** What is drawn of an image, and how to make and paint it. */
export interface Content extends Selection {
  /** Tells apart the kinds of tile that can be made of the same pixels. */
  key: string;
  paint: Paint;
  start(region: Region, ...how: Parameters<Job["start"]>): ReturnType<Job["start"]>["call"];
}

/** Device pixels to a level-0 pixel, given those to a unit of the world. */
export function densityOf({ toWorld }: Placed, resolution: number): Point {
  const [x, y] = stretchOf(toWorld);
  return [x * resolution, y * resolution];
}

function tilingOf({ entry, image }: Placed, grade: Grade, content: Content): Tiling {
  const { level, step } = grade;
  const toPixels = levelToPixels(image, level);
  const [size, chunk] = [onPlane(image, level.shape), onPlane(image, level.chunks)];
  const [across, down] = [rule(size[0], chunk[0], step[0]), rule(size[1], chunk[1], step[1])];
  // Most stand-in grades are never looked at, so their keys are made on first use.
  let planes: { plane: Plane; key: string }[] | undefined;
  return (area) => {
    planes ??= content.indices.map((index) => {
      const plane = planeAt(image, level, index, content.projection);
      return { plane, key: `${content.key} ${planeKey(plane)} ${step}` };
    });
    const known = planes;
    return tilesIn(across, down, mapRect(invert(toPixels), area)).map((rect) => ({
      rect: mapRect(toPixels, rect),
      fromTexels: texelsToPixels(image, grade, [rect.left, rect.top]),
      paint: content.paint,
      jobs: known.map(({ plane, key }) => ({
        key: `${key} ${rect.left} ${rect.top}`,
        start: (...how) => ({ call: content.start({ ...plane, rect, step }, ...how), owners: [entry] }),
      })),
    }));
  };
}

/** An image with tiles of its own. `resolution` is device pixels to a unit of the world. */
export function imageSheet(placed: Placed, content: Content, view: Rect, resolution: number): Sheet | undefined {
  const { image, toWorld } = placed;
  const area = intersect(pixelBounds(image), mapRect(invert(toWorld), view));
  if (!area || content.indices.length === 0) return undefined;
  const density = densityOf(placed, resolution);
  const target = gradeFor(image, density);
  const { finer, coarser } = standInsFor(image, target, density);
  const tiling = (grade: Grade) => tilingOf(placed, grade, content);
  const backdrop = backdropOf(image, content.projection);
  const isCoarser = backdrop && coarser.some((grade) => sameGrade(grade, backdrop));
  return {
    toWorld,
    area,
    target: tiling(target),
    bytes: bytesOf(image, target.level, content, area),
    finer: finer.map(tiling),
    coarser: coarser.map(tiling),
    backdrop: isCoarser ? { patches: tiling(backdrop)(pixelBounds(image)), cheap: backdrop.cheap } : undefined,
  };
}
