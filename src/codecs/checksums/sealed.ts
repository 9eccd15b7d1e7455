import { type Decode, type EncodedLayout, viewOf } from "../codec.ts";
import { sizeOf } from "../values.ts";

/** An unsigned 32-bit checksum. It may go on from that of earlier bytes. */
export type Checksum = (bytes: Uint8Array, before?: number) => number;

export function mismatch(): Error {
  return new Error("its checksum does not match");
}

/** Verifies and removes the checksum that comes before or after the data. */
export function unseal(bytes: Uint8Array, checksum: Checksum, atStart: boolean, littleEndian = true): Uint8Array {
  if (bytes.length < 4) throw mismatch();
  const data = atStart ? bytes.subarray(4) : bytes.subarray(0, -4);
  if (checksum(data) !== viewOf(bytes).getUint32(atStart ? 0 : data.length, littleEndian)) throw mismatch();
  return data;
}

/** The codec of a checksum, which lies at `usual` unless the setting `location` moves it. */
export function sealedBy(checksum: Checksum, usual: "start" | "end"): Decode {
  return (bytes, { configuration }) => unseal(bytes, checksum, (configuration?.location ?? usual) === "start");
}

export const encodedLayout: EncodedLayout = (layout) => ({ dtype: "uint8", shape: [sizeOf(layout) + 4] });
