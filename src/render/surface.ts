import type { Affine, Point } from "../model/geometry.ts";
import type { Demand } from "../workers/queue/demand.ts";
import type { Draw } from "./cover.ts";
import type { Loaded } from "./tiles.ts";
import type { VolumeFrame } from "./volume/frame.ts";

export interface Frame {
  /** From bottom to top. Draws within a group do not overlap, so their order is free. */
  groups: Draw[][];
  /** Drawn in place of the groups. */
  volume?: VolumeFrame;
  /** To CSS pixels. */
  worldToScreen: Affine;
  canvas: Point;
  pixelRatio: number;
}

/** The most voxels along a side of a volume, and the most memory for one moment of all its channels. */
export interface VolumeLimits {
  side: number;
  bytes: number;
}

/** What frames are drawn on. The GPU's code loads behind this, while the first tiles are being read. */
export interface Surface {
  /** Resolves once the frame, or a later one, has been drawn. One that is not urgent may be held back for a while. */
  draw(frame: Frame, isUrgent: boolean): Promise<void>;
  /** Resolves once a frame can use the tile without delay. */
  upload?(tile: Loaded, demand: Demand): Promise<void>;
  /** Says that nothing more is on its way, so that there is time to prepare for what may come. */
  rest?(): void;
  /** A PNG data URL of the latest frame. */
  snapshot(): string;
  close(): void;
  volumeLimits?: VolumeLimits;
}

/** A rehearsal's speck does not count. */
export function showsTiles(frame: Frame | undefined): boolean {
  return frame?.groups.some(([draw]) => draw?.keys.length) === true;
}

function sameDraw(a: Draw, b: Draw | undefined): boolean {
  const text = ({ rect, toWorld, paint }: Draw) => JSON.stringify([rect, toWorld, paint]);
  return b !== undefined && a.tiles.every((tile, i) => tile === b.tiles[i]) && text(a) === text(b);
}

/** Much that arrives changes nothing on screen, and a frame is dear where WebGL runs in software. */
export function sameFrame(a: Frame, b: Frame): boolean {
  const [first, second] = [a.groups.flat(), b.groups.flat()];
  const setting = ({ worldToScreen, canvas, pixelRatio }: Frame) => `${worldToScreen} ${canvas} ${pixelRatio}`;
  if (first.length !== second.length || a.volume !== b.volume) return false;
  if (a.volume) return setting(a) === setting(b);
  return first.length === 0 || (setting(a) === setting(b) && first.every((draw, i) => sameDraw(draw, second[i])));
}
