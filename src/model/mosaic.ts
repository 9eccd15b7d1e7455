/** A mosaic is one tile that many small images are pasted into, so that their number does not multiply the draws. */

import type { Affine } from "./geometry.ts";
import type { LabelRegion } from "./labels.ts";
import type { Region } from "./raster.ts";
import type { Blend } from "./scene.ts";
import type { Tint } from "./shading.ts";
import type { Survey } from "./statistics.ts";

export const MOSAIC_SIDE = 512;

export interface Placement {
  /** From the texels of the piece's raster to those of the mosaic. */
  toMosaic: Affine;
  /** Lower turns are read first, so that every well shows one field before any shows two. */
  turn: number;
}

export interface Piece extends Placement {
  region: Region;
}

/** An image that is coloured in the worker, because it does not share its looks with its neighbours. */
export interface ColoredPiece extends Placement {
  /** `survey` finds whichever limit is missing. */
  channels: (Tint & { region: Region; low?: number; high?: number; survey?: Survey })[];
  opacity: number;
  blend: Blend;
}

export type LabelPiece = LabelRegion & Placement;
