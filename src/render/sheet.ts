/** A sheet is anything that is drawn from tiles: one image, or the mosaic of many. */

import type { Affine, Rect } from "../model/geometry.ts";
import type { Painting, Raster, Tile } from "../model/raster.ts";
import type { Blend } from "../model/scene.ts";
import type { Shading } from "../model/shading.ts";
import type { Entry } from "../view/scene/entry.ts";
import type { Loader } from "../workers/loader.ts";
import type { Call } from "../workers/threads/rpc.ts";

export type AnyTile = Tile<Raster | Painting>;

/** One texture's worth of work for the workers. */
export interface Job {
  key: string;
  /** A tile made for another version is still drawn, while it is made again. */
  version?: string;
  /** Starting a mosaic's job takes work for each image in it. */
  isMosaic?: boolean;
  /** `owners` are the images in it, by the position of their piece. */
  start(
    loader: Loader,
    priority: number,
    onProgress: (partial: AnyTile) => void,
  ): { call: Call<AnyTile>; owners: Entry[] };
}

export type Paint = { opacity: number } & (
  | {
      kind: "channels";
      blend: Blend /** One for each job; absent while its limits are being measured. */;
      shadings: (Shading | undefined)[];
    }
  | {
      kind: "painting" /** The outline is in device pixels, and 0 fills. */;
      labels?: { outline: number; highlight: number };
    }
);

/** The place of one tile, with a job for each of its channels. */
export interface Patch {
  /** In the sheet's coordinates. */
  rect: Rect;
  fromTexels: Affine;
  jobs: Job[];
  paint: Paint;
}

/** One resolution of a sheet: the patches that meet a rectangle. They do not overlap. */
export type Tiling = (rect: Rect) => Patch[];

export interface Sheet {
  toWorld: Affine;
  /** The part in view. */
  area: Rect;
  target: Tiling;
  /** The decoded bytes that the target needs for that part. A mosaic's are counted in the census. */
  bytes: number;
  /** What may be drawn where the target is missing, best first. */
  finer: Tiling[];
  coarser: Tiling[];
  /** The whole sheet, coarsely, so that there is always something to draw. */
  backdrop?: { patches: Patch[]; cheap: boolean };
}
