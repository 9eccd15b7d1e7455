import { damaged, viewOf } from "../codec.ts";

/** The top-level boxes of a JP2 or JPEG XL file. A length of 0 means the rest, and 1 that 64 bits of it follow. */
export function* boxesIn(bytes: Uint8Array): Generator<{ type: string; body: Uint8Array }> {
  const view = viewOf(bytes);
  for (let at = 0; at + 8 <= bytes.length; ) {
    const stated = view.getUint32(at);
    const start = at + (stated === 1 ? 16 : 8);
    if (start > bytes.length) throw damaged();
    const end = stated === 0 ? bytes.length : at + (stated === 1 ? Number(view.getBigUint64(at + 8)) : stated);
    if (end < start || end > bytes.length) throw damaged();
    yield { type: String.fromCharCode(...bytes.subarray(at + 4, at + 8)), body: bytes.subarray(start, end) };
    at = end;
  }
}
