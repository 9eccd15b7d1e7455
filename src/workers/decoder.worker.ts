import { decoderOf } from "../formats/decoders.ts";
import type { FormatName, Level } from "../model/image.ts";
import { serve } from "./threads/rpc.ts";

const service = {
  async prepare({ format, level }: { format: FormatName; level: Level }) {
    await (await decoderOf(format)).prepare(level);
  },
  async decode({ format, level, bytes }: { format: FormatName; level: Level; bytes: Uint8Array }) {
    return (await decoderOf(format)).decodeChunk(level, bytes);
  },
};

export type DecoderService = typeof service;

serve(service);
