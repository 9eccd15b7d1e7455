import { COLORS } from "../../model/color.ts";
import { chain, IDENTITY } from "../../model/geometry.ts";
import { warning } from "../../model/problem.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { makeImage } from "../file/image.ts";
import { fileReader } from "../file/reader.ts";
import type { Reader } from "../reader.ts";
import { TURNS } from "./exif.ts";
import { reader as gif } from "./gif/reader.ts";
import { readJpeg } from "./jpeg.ts";
import { axesOf, checkSize, levelOf, type Picture } from "./picture.ts";
import { readPng } from "./png.ts";
import { fetchWebp, readWebp } from "./webp.ts";

const GREY_AND_ALPHA = [
  { name: "Intensity", color: COLORS.white },
  { name: "Alpha", color: COLORS.white, visible: false },
];

/** A format whose file is one chunk for the codec of its name. */
function still(
  name: string,
  format: string,
  index: (file: ByteFile) => Promise<Picture>,
  fetchChunk: (file: ByteFile, picture: Picture) => Promise<Uint8Array> = (file) =>
    file.read(0, file.size, "its pixels"),
): Reader {
  return fileReader(name, {
    index,
    open(file, picture) {
      const { samples, orientation = 1, isAnimated } = picture;
      const channels = samples === 2 ? GREY_AND_ALPHA : [];
      const stored = makeImage(file, {
        reader: name,
        format,
        axes: axesOf(picture),
        levels: [levelOf(picture, name)],
        channels,
      });
      const image = { ...stored, placement: chain(stored.placement, TURNS[orientation - 1] ?? IDENTITY) };
      const message = `${file.name} is animated, and only its first frame is shown. Save it as a GIF or a TIFF for the rest.`;
      return { node: { kind: "image", image }, warnings: isAnimated ? [warning("unsupported", message)] : [] };
    },
    documents(_, { width, height, density, orientation, facts }) {
      const lines = [
        `Size = ${width} × ${height}`,
        density && `Pixels per inch = ${density.map(Math.round).join(" × ")}`,
        orientation && `Orientation = ${orientation}`,
        ...facts,
      ];
      return [{ name: format, text: lines.filter(Boolean).join("\n") }];
    },
    fetchChunk,
  });
}

async function readJpegFile(file: ByteFile): Promise<Picture> {
  const picture = await readJpeg((offset, length) => file.metadata(offset, length, "its header"));
  if (!picture) throw file.damaged("it has no frame header");
  checkSize(file, picture);
  return picture;
}

export const READERS = {
  png: still("png", "PNG", readPng),
  jpeg: still("jpeg", "JPEG", readJpegFile),
  webp: still("webp", "WebP", readWebp, fetchWebp),
  gif,
};
