import Lz4 from "numcodecs/lz4";
import type { Decode } from "./codec.ts";

const lz4 = Lz4.fromConfig({ id: "lz4" });

/** One LZ4 block behind its decoded length, as numcodecs frames it. */
export const decode: Decode = (bytes) => lz4.decode(bytes);
