import type { FileFormat } from "../reader.ts";
import { isOmeXml, isTiff } from "./signature.ts";

export const tiff: FileFormat = {
  name: "tiff",
  aliases: ["bigtiff", "imagej", "micro-manager", "aperio"],
  title: "TIFF",
  extensions: [".ome.tif", ".ome.tiff", ".ome", ".tif", ".tiff", ".btf", ".tf2", ".tf8", ".svs", ".qptiff", ".stk"],
  objection: (head) => (isTiff(head) || isOmeXml(new TextDecoder().decode(head)) ? undefined : "no TIFF header"),
  reader: async () => (await import("./reader.ts")).reader,
  decoder: () => import("./decode-chunk.ts"),
};
