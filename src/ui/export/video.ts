/** MP4 and WebM, by the browser's own encoders. */

import type { Point } from "../../model/geometry.ts";
import { messageOf, ViewerError } from "../../model/problem.ts";

export type VideoFormat = "mp4" | "webm";

interface Muxer {
  addVideoChunk(chunk: EncodedVideoChunk, meta?: EncodedVideoChunkMetadata): void;
  finalize(): void;
  target: { buffer: ArrayBuffer };
}

/** In order of preference. H.264 is High, Main and Baseline at level 5.1; it is the only one that slides can rely on. */
const CODECS: Record<VideoFormat, string[]> = {
  mp4: ["avc1.640033", "avc1.4d0033", "avc1.42e033"],
  webm: ["vp09.00.51.08", "vp8"],
};

/** Far more than a film needs, because noise is part of the data. */
export const BITS_PER_PIXEL = 2;
const MOST_BITRATE = 100e6;
const KEY_FRAME_SECONDS = 2;
const MOST_QUEUED = 2;

/** Absent if this browser cannot encode the format at this size. */
export async function configFor(
  format: VideoFormat,
  [width, height]: Point,
  rate: number,
): Promise<VideoEncoderConfig | undefined> {
  if (typeof VideoEncoder === "undefined") return undefined;
  const bitrate = Math.round(Math.min(MOST_BITRATE, BITS_PER_PIXEL * width * height * rate));
  for (const codec of CODECS[format]) {
    const config = { codec, width, height, bitrate, framerate: rate, latencyMode: "quality" } as const;
    const support = await VideoEncoder.isConfigSupported(config).catch(() => undefined);
    if (support?.supported) return config;
  }
  return undefined;
}

async function muxerFor(format: VideoFormat, { codec, width, height, framerate }: VideoEncoderConfig): Promise<Muxer> {
  if (format === "mp4") {
    const { Muxer, ArrayBufferTarget } = await import("mp4-muxer");
    return new Muxer({
      target: new ArrayBufferTarget(),
      video: { codec: "avc", width, height },
      fastStart: "in-memory",
    });
  }
  const { Muxer, ArrayBufferTarget } = await import("webm-muxer");
  const video = { codec: codec === "vp8" ? "V_VP8" : "V_VP9", width, height, frameRate: framerate };
  return new Muxer({ target: new ArrayBufferTarget(), video });
}

export async function encodeVideo(
  format: VideoFormat,
  config: VideoEncoderConfig,
  pictures: AsyncIterable<CanvasRenderingContext2D>,
): Promise<Blob> {
  const muxer = await muxerFor(format, config);
  const { framerate: rate = 1 } = config;
  let [given, written] = [0, 0];
  let fault: unknown;
  const failure = (cause: string) =>
    new ViewerError("encoder", `The browser's video encoder ${cause}.`, {
      advice: "Try another format, or a smaller size.",
    });
  const encoder = new VideoEncoder({
    output(chunk, meta) {
      muxer.addVideoChunk(chunk, meta);
      written++;
    },
    error(error) {
      fault = error;
    },
  });
  try {
    encoder.configure(config);
    for await (const { canvas } of pictures) {
      const frame = new VideoFrame(canvas, {
        timestamp: Math.round((1e6 * given) / rate),
        duration: Math.round(1e6 / rate),
      });
      try {
        encoder.encode(frame, { keyFrame: given++ % Math.ceil(KEY_FRAME_SECONDS * rate) === 0 });
      } finally {
        frame.close();
      }
      while (encoder.encodeQueueSize > MOST_QUEUED && !fault) await new Promise((resolve) => setTimeout(resolve, 10));
    }
    await encoder.flush();
  } catch (error) {
    throw fault ? failure(`failed (${messageOf(fault)})`) : error;
  } finally {
    if (encoder.state !== "closed") encoder.close();
  }
  if (written !== given) throw failure(`left out ${given - written} of ${given} frames`);
  muxer.finalize();
  return new Blob([muxer.target.buffer], { type: `video/${format}` });
}
