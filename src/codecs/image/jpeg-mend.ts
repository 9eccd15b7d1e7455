/** The library fails on whatever libjpeg warns of. So the harmless faults of sloppy writers are taken out beforehand. */

import { range } from "../../model/numbers.ts";
import { type Frame, MARKERS, readSegments, type Segment } from "./jpeg-segments.ts";

const COEFFICIENTS = 64;
const JFIF_VERSION_AT = 9;
/** Besides padding. Any more are taken for the sign of a scan that went astray. */
const MOST_STRAY_BYTES = 8;

/** With the usual values in fields that mean nothing to a decoder. */
export function mended(segment: Segment, frame: Frame): Segment {
  const { marker, whole } = segment;
  if (marker === MARKERS.jfif && whole.length > JFIF_VERSION_AT) {
    return { ...segment, whole: whole.with(JFIF_VERSION_AT, 1) };
  }
  if (marker !== MARKERS.startOfScan || frame.marker === MARKERS.progressive) return segment;
  return { ...segment, whole: Uint8Array.of(...whole.subarray(0, -3), 0, COEFFICIENTS - 1, 0) };
}

/** Where the data of a scan ends, which is at the first marker that is no restart. */
function endOfScan(bytes: Uint8Array, start: number): number {
  for (let at = bytes.indexOf(0xff, start); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
    const next = bytes[at + 1] ?? 0;
    if (next !== 0 && next !== 0xff && (next & 0xf8) !== 0xd0) return at;
  }
  return bytes.length;
}

/** How many coefficients a progressive scan gives their last bit. */
function finishedBy({ body }: Segment): number {
  const [first = 0, last = 0, bits = 0] = body.subarray(-3);
  return bits & 15 ? 0 : (body[0] ?? 0) * (last - first + 1);
}

/**
 * The lengths at which `scans` may really end, if its last marker is missing or has stray bytes before it. A wrong one
 * does no harm, since the library fails on a scan that is too short. `header` is that of the first scan.
 */
export function possibleEnds(scans: Uint8Array, header: Segment, frame: Frame): number[] {
  let [end, finished] = [endOfScan(scans, 0), finishedBy(header)];
  while (end < scans.length && scans[end + 1] !== MARKERS.endOfImage) {
    const next = readSegments(scans, end);
    const scan = next.segments.at(-1);
    if (scan?.marker !== MARKERS.startOfScan) break;
    [end, finished] = [endOfScan(scans, next.end), finished + finishedBy(scan)];
  }
  // Nothing else would tell that whole scans are lost.
  if (frame.marker === MARKERS.progressive && finished !== COEFFICIENTS * frame.shape.samples) return [];
  const padding = scans.subarray(0, end).findLastIndex((byte) => byte !== scans[end - 1]) + 1;
  const unpadded = range(MOST_STRAY_BYTES + 2).map((cut) => padding + 2 - cut);
  return [...new Set([end, ...unpadded])].filter((length) => length > 0 && length <= end);
}
