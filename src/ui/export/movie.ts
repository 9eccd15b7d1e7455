/** The frames of a movie, and their encoding. */

import type { Point } from "../../model/geometry.ts";
import { product } from "../../model/numbers.ts";
import { ViewerError } from "../../model/problem.ts";
import { timeStamp } from "../../model/time-stamp.ts";
import type { Watch } from "../../view/export/watch.ts";
import { trackOf } from "../../view/navigation/stepping.ts";
import type { Session } from "../../view/session.ts";
import { type Sight, sliderAxes } from "../../view/state.ts";
import { volumeSettingsOf } from "../../view/volume/settings.ts";
import { PRIORITY } from "../../workers/queue/demand.ts";
import { Spool } from "../../writers/spool.ts";
import { film, type Shoot, type Take } from "./studio.ts";
import { BITS_PER_PIXEL, configFor, encodeVideo, type VideoFormat } from "./video.ts";

export type MovieFormat = VideoFormat | "gif";

/** Something that a movie can run along. */
export interface Course {
  name: string;
  length: number;
  takeAt(position: number): Take;
}

/** A video is put together in memory. */
export const MOST_MOVIE_BYTES = 1.5e9;
/** Browsers slow down a GIF that is any faster. */
export const RATES = { least: 0.5, most: 50 };
const FRAMES_PER_TURN = 72;

/** Outermost first, so time comes before depth. */
export function coursesOf(sight: Sight): Course[] {
  const axes = sliderAxes(sight).flatMap((axis): Course[] => {
    const track = trackOf(sight, axis.name);
    if (!track || track.last === 0) return [];
    return [
      {
        name: axis.name,
        length: track.last + 1,
        takeAt: (at) => ({ change: track.changeTo(at), stamp: timeStamp(axis, at) }),
      },
    ];
  });
  const isCrosshair = ({ name }: Course) => sight.view.mode === "orthogonal" && sight.layout.scene.planeAxes.has(name);
  const courses = [...axes.filter((course) => !isCrosshair(course)).reverse(), ...axes.filter(isCrosshair)];
  if (sight.view.mode !== "volume") return courses;
  const { azimuth } = volumeSettingsOf(sight.view);
  const takeAt = (at: number) => ({ change: { volume: { azimuth: azimuth + (360 * at) / FRAMES_PER_TURN } } });
  return [{ name: "A full turn", length: FRAMES_PER_TURN, takeAt }, ...courses];
}

/** About the most that a file can come to. */
export function movieBytesOf(format: MovieFormat, size: Point, frames: number): number {
  return (product(size) * frames * (format === "gif" ? 8 : BITS_PER_PIXEL)) / 8;
}

async function encodeGif(
  { loader }: Session,
  count: number,
  rate: number,
  pictures: AsyncIterable<CanvasRenderingContext2D>,
): Promise<Blob> {
  const spool = new Spool();
  let position = 0;
  for await (const pen of pictures) {
    const { data: rgba, width, height } = pen.getImageData(0, 0, pen.canvas.width, pen.canvas.height);
    const frame = { rgba, width, height, position: position++, count, rate };
    await spool.append(await loader.call("gifFrame", frame, PRIORITY.check).result);
  }
  return new Blob([await spool.close()], { type: "image/gif" });
}

export async function makeMovie(
  session: Session,
  shoot: Shoot,
  takes: Take[],
  { format, rate }: { format: MovieFormat; rate: number },
  watch: Watch,
): Promise<Blob> {
  const pictures = film(session, shoot, takes, watch);
  if (format === "gif") return encodeGif(session, takes.length, rate, pictures);
  const config = await configFor(format, shoot.framing.size, rate);
  if (config) return encodeVideo(format, config, pictures);
  throw new ViewerError("encoder", `This browser cannot make ${format.toUpperCase()} of this size.`, {
    advice: "Choose another format, or a smaller size.",
  });
}
