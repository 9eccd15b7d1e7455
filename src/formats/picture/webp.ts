import { ViewerError } from "../../model/problem.ts";
import { decodeText } from "../../model/text.ts";
import { type ByteFile, viewOf } from "../file/byte-file.ts";
import { noteExif } from "./exif.ts";
import type { Picture } from "./picture.ts";

const FLAG = { animation: 2, alpha: 16 };
const MOST_CHUNKS = 16;

/** Each of the three kinds of first chunk packs the size in its own way. */
function sizeIn(type: string, view: DataView): [width: number, height: number, hasAlpha: boolean] {
  const word = (offset: number) => view.getUint32(offset, true);
  if (type === "VP8 ") return [word(6) & 0x3fff, (word(6) >> 16) & 0x3fff, false];
  if (type === "VP8L") return [1 + (word(1) & 0x3fff), 1 + ((word(1) >> 14) & 0x3fff), (word(1) & (1 << 28)) !== 0];
  return [1 + (word(3) >>> 8), 1 + (word(6) >>> 8), (word(0) & FLAG.alpha) !== 0];
}

export async function readWebp(file: ByteFile): Promise<Picture> {
  const typeOf = (lead: Uint8Array) => String.fromCharCode(...lead.subarray(0, 4));
  const first = await file.metadata(12, 18, "its header");
  const kind = typeOf(first);
  if (!/^VP8[ LX]$/.test(kind)) throw file.damaged("it does not begin with a picture");
  if (kind === "VP8X" && (first[8] ?? 0) & FLAG.animation) {
    throw new ViewerError("unsupported", `${file.name} is an animated WebP, which this viewer cannot read.`, {
      advice: "Save it as a GIF or a multi-page TIFF.",
    });
  }
  const [width, height, hasAlpha] = sizeIn(kind, viewOf(first.subarray(8)));
  const picture: Picture = { width, height, samples: hasAlpha ? 4 : 3, dtype: "uint8", facts: [] };
  for (let at = 12, count = 0; kind === "VP8X" && count < MOST_CHUNKS && file.holds(at, 8); count++) {
    const lead = await file.metadata(at, 8, "its header");
    const [type, length] = [typeOf(lead), viewOf(lead).getUint32(4, true)];
    if (!file.holds(at + 8, length)) break;
    if (type === "EXIF") noteExif(picture, await file.metadata(at + 8, length, "its Exif"));
    if (type === "XMP ") picture.facts.push(`XMP = ${decodeText(await file.metadata(at + 8, length, "its XMP"))}`);
    at += 8 + length + (length % 2);
  }
  return picture;
}
