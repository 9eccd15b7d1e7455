/** The first directory of an Exif block, which is laid out like a TIFF's. */

import { viewOf } from "../../codecs/codec.ts";
import type { Affine } from "../../model/geometry.ts";
import { hasSignature } from "../file/signature.ts";
import type { Picture } from "./picture.ts";

const ORIENTATION = 274;
const ASCII = 2;
const TEXTS: Record<number, string | undefined> = {
  270: "Description",
  271: "Make",
  272: "Model",
  305: "Software",
  306: "Date",
  315: "Artist",
  33432: "Copyright",
};

/** What each orientation does to the stored pixels, from 1 on. */
export const TURNS: Affine[] = [
  [1, 0, 0, 1, 0, 0],
  [-1, 0, 0, 1, 0, 0],
  [-1, 0, 0, -1, 0, 0],
  [1, 0, 0, -1, 0, 0],
  [0, 1, 1, 0, 0, 0],
  [0, 1, -1, 0, 0, 0],
  [0, -1, -1, 0, 0, 0],
  [0, -1, 1, 0, 0, 0],
];

/** Adds what it says to a picture. A damaged block says less, and is no error. */
export function noteExif(picture: Pick<Picture, "facts" | "orientation">, block: Uint8Array): void {
  const bytes = hasSignature(block, "Exif\0\0") ? block.subarray(6) : block;
  const [view, littleEndian] = [viewOf(bytes), bytes[0] === 0x49];
  const start = bytes.length >= 8 ? view.getUint32(4, littleEndian) : Infinity;
  if (start + 2 > bytes.length) return;
  const end = Math.min(bytes.length, start + 2 + 12 * view.getUint16(start, littleEndian));
  const unread = new Map(Object.entries(TEXTS));
  for (let at = start + 2; at + 12 <= end; at += 12) {
    const [tag, type] = [view.getUint16(at, littleEndian), view.getUint16(at + 2, littleEndian)];
    const length = view.getUint32(at + 4, littleEndian);
    if (tag === ORIENTATION) picture.orientation = view.getUint16(at + 8, littleEndian);
    if (type !== ASCII || !unread.delete(String(tag))) continue;
    const offset = length > 4 ? view.getUint32(at + 8, littleEndian) : at + 8;
    const text = new TextDecoder().decode(bytes.subarray(offset, offset + length));
    picture.facts.push(`${TEXTS[tag]} = ${text.replaceAll("\0", "")}`);
  }
}
