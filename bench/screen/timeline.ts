/** When the image appeared and when it was complete, from frames of the screen alone. */

import { type Area, distance, grow, isData, type Picture, pixelsOf } from "./picture.ts";

export interface Frame {
  time: number;
  picture: Picture;
}

/** In a frame's pixels. One well of 1536 covers about 30, and counts either as data or as a change. */
const FEWEST_PIXELS = 12;
/** Of 255. Less is the rounding of one filter against another. */
const LEAST_CHANGE = 8;
/** In the screen's pixels. Toolbars and progress bars come and go along the edges, in colour. */
const RIM = 64;

/** The time of the first frame that shows any data, away from the canvas's edges. */
export function firstPixels(frames: Frame[], { canvas, covered }: Area): number | undefined {
  const pixels = frames[0] ? pixelsOf({ canvas: grow(canvas, -RIM), covered }, frames[0].picture) : [];
  const showsData = ({ picture }: Frame) => pixels.filter((at) => isData(picture.at(...at))).length >= FEWEST_PIXELS;
  return frames.find(showsData)?.time;
}

/** The time of the first frame from which the area stays as it is in the last. */
export function finalPicture(frames: Frame[], area: Area): number | undefined {
  const last = frames.at(-1)?.picture;
  if (!last) return undefined;
  const pixels = pixelsOf(area, last);
  const differs = ({ picture }: Frame) =>
    pixels.filter((at) => distance(picture.at(...at), last.at(...at)) > LEAST_CHANGE).length >= FEWEST_PIXELS;
  return frames[frames.findLastIndex(differs) + 1]?.time;
}
