import * as v from "valibot";
import { decodeImage, IMAGE_CODECS } from "../../codecs/image/table.ts";
import type { Level } from "../../model/image.ts";
import { arrayOf, type Chunk, DATA_TYPES } from "../../model/pixels.ts";

const Storage = v.object({ codec: v.string(), rows: v.number() });

export async function prepare(level: Level): Promise<void> {
  await IMAGE_CODECS[v.parse(Storage, level.storage).codec]?.();
}

export async function decodeChunk(level: Level, bytes: Uint8Array): Promise<Chunk> {
  const { codec, rows } = v.parse(Storage, level.storage);
  if (codec === "gif") return (await import("./gif/paint.ts")).paintFrames(level, bytes);
  const [height = 0, width = 0, wanted] = level.shape.slice(rows);
  const most = height * width * 4 * DATA_TYPES[level.dtype].bytes;
  const { data, samples, ...found } = await decodeImage(codec, bytes, { most });
  // A grey picture among coloured ones has the same value for each colour.
  const fits = samples === 1 || (wanted !== undefined && samples >= wanted);
  if (found.width !== width || found.height !== height || !fits || !(data instanceof arrayOf(level.dtype))) {
    const sizes = `${found.width} × ${found.height} × ${samples}, not ${width} × ${height} × ${wanted ?? 1}`;
    throw new Error(`it holds a picture of ${sizes} of ${level.dtype}`);
  }
  const within = wanted === undefined ? [] : [samples === 1 ? 0 : 1];
  return { data, stride: [...level.shape.slice(0, rows).map(() => 0), width * samples, samples, ...within] };
}
