import { hasSignature } from "../file/signature.ts";
import type { FileFormat } from "../reader.ts";

/** From protocol 2 on a pickle states its protocol; before that, it begins with the dictionary. */
function isPickle(head: Uint8Array): boolean {
  const [first, protocol = 0] = head;
  return (first === 0x80 && protocol >= 2 && protocol <= 5) || hasSignature(head, "}q") || hasSignature(head, "(dp");
}

export const jpkl: FileFormat = {
  name: "jpkl",
  title: "JPkl",
  extensions: [".jpkl"],
  objection: (head) => (isPickle(head) ? undefined : "no pickle"),
  reader: async () => (await import("./reader.ts")).reader,
  decoder: () => import("../picture/decode.ts"),
};
