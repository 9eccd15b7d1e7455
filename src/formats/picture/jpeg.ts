import { viewOf } from "../../codecs/codec.ts";
import { decodeText } from "../../model/text.ts";
import { hasSignature } from "../file/signature.ts";
import { noteExif } from "./exif.ts";
import type { Picture } from "./picture.ts";

const MARKER = { jfif: 0xe0, exif: 0xe1, comment: 0xfe, scan: 0xda };
/** In the range of the frame headers, but tables. */
const NOT_FRAMES = [0xc4, 0xc8, 0xcc];
const XMP = "http://ns.adobe.com/xap/1.0/\0";
const MOST_STEPS = 10_000;

/** Reads the segments up to the frame header. Gives `undefined` if there is none. */
export async function readJpeg(
  bytesAt: (offset: number, length: number) => Uint8Array | Promise<Uint8Array>,
): Promise<Picture | undefined> {
  const notes: Pick<Picture, "facts" | "density" | "orientation"> = { facts: [] };
  for (let at = 2, steps = 0; steps < MOST_STEPS; steps++) {
    const lead = viewOf(await bytesAt(at, 4));
    const marker = lead.getUint8(1);
    // Padding, or the stray bytes that some writers leave between segments.
    if (lead.getUint8(0) !== 0xff || marker === 0xff || marker === 0) {
      at++;
      continue;
    }
    if (marker === MARKER.scan) break;
    const length = Math.max(0, lead.getUint16(2) - 2);
    const isFrame = marker >> 4 === 0xc && !NOT_FRAMES.includes(marker);
    const body = isFrame || Object.values(MARKER).includes(marker) ? await bytesAt(at + 4, length) : new Uint8Array();
    const view = viewOf(body);
    if (isFrame) {
      const [depth, components] = [view.getUint8(0), view.getUint8(5)];
      notes.facts.push(`Bit depth = ${depth}`, `Components = ${components}`);
      const [height, width] = [view.getUint16(1), view.getUint16(3)];
      const lossy = (marker & 3) !== 3;
      return {
        ...notes,
        width,
        height,
        lossy,
        samples: Math.min(3, components),
        dtype: depth > 8 ? "uint16" : "uint8",
      };
    }
    if (marker === MARKER.comment) notes.facts.push(`Comment = ${decodeText(body)}`);
    if (hasSignature(body, "Exif\0")) noteExif(notes, body);
    if (hasSignature(body, XMP)) notes.facts.push(`XMP = ${decodeText(body.subarray(XMP.length))}`);
    if (hasSignature(body, "JFIF\0") && length >= 12 && body[7]) {
      const perInch = body[7] === 2 ? 2.54 : 1;
      notes.density = [view.getUint16(8) * perInch, view.getUint16(10) * perInch];
    }
    at += 4 + length;
  }
  return undefined;
}
