import { hasSignature } from "../file/signature.ts";
import type { FileFormat } from "../reader.ts";

export const lif: FileFormat = {
  name: "lif",
  title: "Leica LIF",
  extensions: [".lif"],
  objection: (head) =>
    hasSignature(head, "p\0\0\0") && hasSignature(head, "*", 8) && hasSignature(head, "<\0", 13)
      ? undefined
      : "no LIF header",
  reader: async () => (await import("./reader.ts")).reader,
  decoder: () => import("./decode.ts"),
};
