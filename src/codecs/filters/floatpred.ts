import type { Decode } from "../codec.ts";
import { decode as unshuffle } from "./byteshuffle.ts";

export { encodedLayout } from "./runs.ts";

/** TIFF's predictor 3. */
export const decode: Decode = (bytes, expected) =>
  unshuffle(bytes, { ...expected, configuration: { ...expected.configuration, delta: true, reorder: true } });
