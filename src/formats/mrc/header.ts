/** The 1,024 bytes that begin an MRC file. DeltaVision uses the second hundred or so differently. */

import { viewOf } from "../../codecs/codec.ts";
import { byteOrderOf, isDeltaVision } from "./signs.ts";

const LABELS = { offset: 224, bytes: 80, most: 10 };

export type Header = ReturnType<typeof readHeader>;

export function readHeader(head: Uint8Array) {
  const [view, littleEndian] = [viewOf(head), byteOrderOf(head) ?? true];
  const short = (offset: number) => view.getInt16(offset, littleEndian);
  const int = (offset: number) => view.getInt32(offset, littleEndian);
  // Seven digits are all that a float32 has.
  const float = (offset: number) => Number(view.getFloat32(offset, littleEndian).toPrecision(7));
  const three = (read: typeof int, offset: number) => [read(offset), read(offset + 4), read(offset + 8)] as const;
  const text = (offset: number, length: number) =>
    new TextDecoder("latin1")
      .decode(head.subarray(offset, offset + length))
      .replace(/[^ -\uffff]/g, "")
      .trim();
  const common = {
    littleEndian,
    /** Columns, rows and sections. */
    size: three(int, 0),
    mode: int(12),
    start: three(int, 16),
    /** These two go by x, y and z, and `axisOrder` says which of those the columns, rows and sections run along. */
    sampling: three(int, 28),
    cell: three(float, 40),
    cellAngles: three(float, 52),
    axisOrder: three(int, 64),
    minimum: float(76),
    maximum: float(80),
    mean: float(84),
    spaceGroup: int(88),
    extendedHeaderBytes: int(92),
    labels: Array.from({ length: LABELS.most }, (_, i) => text(LABELS.offset + i * LABELS.bytes, LABELS.bytes)).filter(
      Boolean,
    ),
  };
  if (isDeltaVision(head)) {
    return {
      kind: "DeltaVision" as const,
      ...common,
      integersPerSection: short(128),
      floatsPerSection: short(130),
      imageType: short(160),
      lens: short(162),
      timePoints: short(180),
      sequence: short(182),
      channels: short(196),
      wavelengths: [198, 200, 202, 204, 206].map(short),
      originZxy: three(float, 208),
    };
  }
  return {
    kind: "MRC" as const,
    ...common,
    extendedHeaderType: text(104, 4),
    version: int(108),
    imodFlags: text(152, 4) === (littleEndian ? "IMOD" : "DOMI") ? int(156) : undefined,
    origin: three(float, 196),
    deviation: float(216),
  };
}
