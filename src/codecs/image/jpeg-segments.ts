/** The marker segments that JPEG, lossless JPEG and JPEG-LS have in common. */

import { damaged, viewOf } from "../codec.ts";
import type { ImageShape } from "./image.ts";

export const MARKERS = {
  progressive: 0xc2,
  lossless: 0xc3,
  huffmanTables: 0xc4,
  startOfImage: 0xd8,
  endOfImage: 0xd9,
  startOfScan: 0xda,
  restartInterval: 0xdd,
  jfif: 0xe0,
  adobe: 0xee,
};

const FRAME_MARKERS = [0xc0, 0xc1, 0xc2, 0xc3, 0xc5, 0xc6, 0xc7, 0xc9, 0xca, 0xcb, 0xcd, 0xce, 0xcf, 0xf7];

export interface Segment {
  marker: number;
  /** With its marker and length. */
  whole: Uint8Array;
  body: Uint8Array;
}

/** The segments from `start` up to and with the next scan's header, and where that scan's data begins. */
export function readSegments(bytes: Uint8Array, start = 0): { segments: Segment[]; end: number } {
  const segments: Segment[] = [];
  let at = start;
  while (segments.at(-1)?.marker !== MARKERS.startOfScan) {
    const marker = bytes[at + 1];
    if (marker === undefined) throw damaged();
    // Some writers leave padding between segments.
    if (bytes[at] !== 0xff || marker === 0xff || marker === 0) at += 1;
    else if (marker === MARKERS.startOfImage) at += 2;
    else if (marker === MARKERS.endOfImage) break;
    else {
      const end = at + 4 > bytes.length ? Infinity : at + 2 + viewOf(bytes).getUint16(at + 2);
      if (end > bytes.length || end < at + 4) throw damaged();
      segments.push({ marker, whole: bytes.subarray(at, end), body: bytes.subarray(at + 4, end) });
      at = end;
    }
  }
  return { segments, end: at };
}

export interface Frame {
  marker: number;
  bits: number;
  shape: ImageShape;
  /** `sampling` holds the factor across in its high four bits, and the factor down in the low ones. */
  components: { id?: number; sampling?: number }[];
}

export function frameAmong(segments: Segment[]): Frame {
  const [frame, second] = segments.filter(({ marker }) => FRAME_MARKERS.includes(marker));
  const samples = frame?.body[5];
  if (!frame || second || !samples || frame.body.length < 6 + 3 * samples) throw damaged();
  const { marker, body } = frame;
  const view = viewOf(body);
  return {
    marker,
    bits: view.getUint8(0),
    shape: { frames: 1, height: view.getUint16(1), width: view.getUint16(3), samples },
    components: Array.from({ length: samples }, (_, index) => ({
      id: body[6 + 3 * index],
      sampling: body[7 + 3 * index],
    })),
  };
}
