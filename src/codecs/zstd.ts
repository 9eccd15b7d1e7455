import Zstd from "numcodecs/zstd";
import type { Decode } from "./codec.ts";

const zstd = Zstd.fromConfig({ id: "zstd" });

export const decode: Decode = (bytes) => zstd.decode(bytes);
