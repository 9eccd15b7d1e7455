import { viewOf } from "../../../codecs/codec.ts";
import { MIB } from "../../../model/limits.ts";
import { clamp, nth, product } from "../../../model/numbers.ts";
import { warning } from "../../../model/problem.ts";
import { count } from "../../../model/text.ts";
import { concatenate } from "../../../stores/collect.ts";
import { makeImage } from "../../file/image.ts";
import { fileReader } from "../../file/reader.ts";
import { axesOf, checkSize, levelOf, type Picture } from "../picture.ts";
import { type Frame, type Gif, readGif } from "./frames.ts";

/** A frame may need all before it, so a chunk holds many. */
const CHUNK_BYTES = 16 * MIB;

function standsAlone({ width, height }: Gif, frame: Frame): boolean {
  const covers = frame.left === 0 && frame.top === 0 && frame.width >= width && frame.height >= height;
  return covers && frame.transparent === undefined && frame.disposal !== "undone";
}

export const reader = fileReader<{ gif: Gif; bytes: Uint8Array }>("gif", {
  async index(file) {
    const bytes = await file.read(0, file.size, "its frames");
    file.metadataBytes += bytes.length / 4;
    return { gif: readGif(bytes), bytes };
  },
  open(file, { gif: { width, height, frames, isCutShort } }) {
    const [first] = frames;
    if (!first) throw file.damaged("it holds no whole frame");
    const samples = first.transparent === undefined ? 3 : 4;
    const picture: Picture = { width, height, samples, dtype: "uint8", facts: [] };
    checkSize(file, picture);
    const level = levelOf(picture, "gif", frames.length > 1 ? [frames.length] : []);
    const isEven = frames.slice(0, -1).every(({ delay }) => delay === first.delay);
    const time = frames.length > 1 ? [{ name: "t", ...(isEven && { step: first.delay / 100, unit: "s" }) }] : [];
    if (time.length > 0) level.chunks[0] = clamp(Math.floor(CHUNK_BYTES / product(level.chunks)), 1, frames.length);
    const image = makeImage(file, {
      reader: "gif",
      format: "GIF",
      axes: [...time, ...axesOf(picture)],
      levels: [level],
    });
    const message = `${file.name} is cut short after ${count(frames.length, "frame")}; the rest are missing.`;
    return { node: { kind: "image", image }, warnings: isCutShort ? [warning("truncated", message)] : [] };
  },
  documents: (_, { gif: { frames, comments } }) => [
    {
      name: "GIF",
      text: [
        ...comments.map((comment) => `Comment = ${comment}`),
        ...frames.map(({ delay }, i) => `Frame ${i} delay = ${10 * delay} ms`),
      ].join("\n"),
    },
  ],
  async fetchChunk(_, { gif, bytes }, { shape, chunks }, coords) {
    const [first, length] = shape.length > 3 ? [nth(coords, 0) * nth(chunks, 0), nth(chunks, 0)] : [0, 1];
    const from = gif.frames.findLastIndex((frame, i) => i === 0 || (i <= first && standsAlone(gif, frame)));
    const last = nth(gif.frames, Math.min(first + length, gif.frames.length) - 1);
    const skipped = new Uint8Array(4);
    viewOf(skipped).setUint32(0, first - from);
    return concatenate([
      skipped,
      bytes.subarray(0, gif.headerEnd),
      bytes.subarray(nth(gif.frames, from).start, last.end),
    ]);
  },
});
