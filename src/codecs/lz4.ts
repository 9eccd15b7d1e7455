import { checkSize, type Decode, damaged, viewOf } from "./codec.ts";

const SHORTEST_MATCH = 4;

/**
 * One LZ4 block behind its decoded length, as numcodecs frames it. It is decoded here, since the WASM library never
 * frees the memory of a stream that turns out to be damaged.
 */
export const decode: Decode = async (bytes, { most }) => {
  if (bytes.length < 4) throw damaged();
  const size = viewOf(bytes).getUint32(0, true);
  checkSize(size, most);
  const decoded = new Uint8Array(size);
  let [from, to] = [4, 0];
  /** A length of 15 goes on in the bytes that follow, for as long as they are 255. */
  const lengthFrom = (start: number) => {
    let [length, more] = [start, start === 15 ? 255 : 0];
    while (more === 255) {
      more = bytes[from++] ?? 0;
      length += more;
    }
    return length;
  };
  while (from < bytes.length) {
    const token = bytes[from++] ?? 0;
    const literals = lengthFrom(token >> 4);
    if (from + literals > bytes.length || to + literals > size) throw damaged();
    for (const end = to + literals; to < end; ) decoded[to++] = bytes[from++] ?? 0;
    if (from === bytes.length) break;
    const distance = (bytes[from++] ?? 0) | ((bytes[from++] ?? 0) << 8);
    const end = to + SHORTEST_MATCH + lengthFrom(token & 15);
    if (distance === 0 || distance > to || end > size) throw damaged();
    // A match may overlap what it writes, so it is copied a byte at a time.
    for (; to < end; to++) decoded[to] = decoded[to - distance] ?? 0;
  }
  if (to < size) throw damaged();
  return decoded;
};
