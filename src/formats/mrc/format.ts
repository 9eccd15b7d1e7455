import type { FileFormat } from "../reader.ts";
import { byteOrderOf } from "./signs.ts";

export const mrc: FileFormat = {
  name: "mrc",
  aliases: ["deltavision"],
  title: "DeltaVision or MRC",
  extensions: [".dv", ".r3d", ".mrc", ".mrcs", ".map", ".rec", ".st", ".ali", ".ccp4"],
  objection: (head) => (byteOrderOf(head) === undefined ? "no header with sensible sizes" : undefined),
  reader: async () => (await import("./reader.ts")).reader,
  decoder: () => import("./decode.ts"),
};
