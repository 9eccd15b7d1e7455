import Blosc from "numcodecs/blosc";
import type { Decode } from "./codec.ts";

const HEADER_BYTES = 16;
const blosc = Blosc.fromConfig({ id: "blosc" });

export const decode: Decode = (bytes) => {
  // The library decodes a truncated frame without complaint, so the length in its header is checked here.
  const declared =
    bytes.length < HEADER_BYTES ? HEADER_BYTES : new DataView(bytes.buffer, bytes.byteOffset).getUint32(12, true);
  if (bytes.length < declared) throw new Error(`it has ${bytes.length} of its ${declared} bytes`);
  return blosc.decode(bytes);
};
