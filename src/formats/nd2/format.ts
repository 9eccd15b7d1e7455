import { hasSignature } from "../file/signature.ts";
import type { FileFormat } from "../reader.ts";

export const nd2: FileFormat = {
  name: "nd2",
  title: "Nikon ND2",
  extensions: [".nd2"],
  objection: (head) =>
    hasSignature(head, "\xda\xce\xbe\x0a") && hasSignature(head, "ND2 FILE SIGNATURE", 16)
      ? undefined
      : "no ND2 signature",
  reader: async () => (await import("./reader.ts")).reader,
  decoder: () => import("./decode.ts"),
};
