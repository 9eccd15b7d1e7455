import { viewOf } from "../../codecs/codec.ts";
import { decodeText } from "../../model/text.ts";
import { concatenate } from "../../stores/collect.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { noteExif } from "./exif.ts";
import type { Picture } from "./picture.ts";

const HAS_ALPHA = 16;
const MOST_CHUNKS = 16;
const HEADER_BYTES = 30;
const FRAME_HEADER_BYTES = 16;

/** Each of the three kinds of first chunk packs the size in its own way. */
function sizeIn(type: string, view: DataView): [width: number, height: number, hasAlpha: boolean] {
  const word = (offset: number) => view.getUint32(offset, true);
  if (type === "VP8 ") return [word(6) & 0x3fff, (word(6) >> 16) & 0x3fff, false];
  if (type === "VP8L") return [1 + (word(1) & 0x3fff), 1 + ((word(1) >> 14) & 0x3fff), (word(1) & (1 << 28)) !== 0];
  return [1 + (word(3) >>> 8), 1 + (word(6) >>> 8), (word(0) & HAS_ALPHA) !== 0];
}

export async function readWebp(file: ByteFile): Promise<Picture> {
  const typeOf = (lead: Uint8Array) => String.fromCharCode(...lead.subarray(0, 4));
  const first = await file.metadata(12, 18, "its header");
  const kind = typeOf(first);
  if (!/^VP8[ LX]$/.test(kind)) throw file.damaged("it does not begin with a picture");
  const [width, height, hasAlpha] = sizeIn(kind, viewOf(first.subarray(8)));
  const picture: Picture = { width, height, samples: hasAlpha ? 4 : 3, dtype: "uint8", facts: [] };
  picture.lossy = kind === "VP8X" ? "perhaps" : kind === "VP8 ";
  for (let at = 12, count = 0; kind === "VP8X" && count < MOST_CHUNKS && file.holds(at, 8); count++) {
    const lead = await file.metadata(at, 8, "its header");
    const [type, length] = [typeOf(lead), viewOf(lead).getUint32(4, true)];
    if (!file.holds(at + 8, length)) break;
    if (type === "ANMF" && !picture.frame) {
      const frame = await file.view(at + 8, FRAME_HEADER_BYTES, "its first frame");
      [picture.width, picture.height] = [1 + (frame.getUint32(5, true) >>> 8), 1 + (frame.getUint32(8, true) >>> 8)];
      picture.frame = { offset: at + 8 + FRAME_HEADER_BYTES, length: length - FRAME_HEADER_BYTES };
    } else if (type === "ANMF") picture.isAnimated = true;
    if (type === "EXIF") noteExif(picture, await file.metadata(at + 8, length, "its Exif"));
    if (type === "XMP ") picture.facts.push(`XMP = ${decodeText(await file.metadata(at + 8, length, "its XMP"))}`);
    at += 8 + length + (length % 2);
  }
  return picture;
}

/** The file, or the first frame of an animation under the header of a still. */
export async function fetchWebp(file: ByteFile, { width, height, frame }: Picture): Promise<Uint8Array> {
  if (!frame) return file.read(0, file.size, "its pixels");
  const pixels = await file.read(frame.offset, frame.length, "its first frame");
  const still = concatenate([file.head.subarray(0, HEADER_BYTES), pixels]);
  const view = viewOf(still);
  view.setUint32(4, still.length - 8, true);
  view.setUint8(20, view.getUint8(20) & HAS_ALPHA);
  // Each size takes three bytes, and is written with the one before it.
  view.setUint32(26, (height - 1) << 8, true);
  view.setUint32(23, (width - 1) << 8, true);
  return still;
}
