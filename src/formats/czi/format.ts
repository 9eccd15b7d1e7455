import { hasSignature } from "../file/signature.ts";
import type { FileFormat } from "../reader.ts";

export const czi: FileFormat = {
  name: "czi",
  title: "Zeiss CZI",
  extensions: [".czi"],
  objection: (head) => (hasSignature(head, "ZISRAWFILE") ? undefined : "no CZI header"),
  reader: async () => (await import("./reader.ts")).reader,
  decoder: () => import("./decode.ts"),
};
