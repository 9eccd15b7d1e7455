import { hasSignature } from "../file/signature.ts";
import type { FileFormat } from "../reader.ts";

function picture(
  name: "png" | "jpeg" | "gif" | "webp",
  title: string,
  extensions: string[],
  fits: (head: Uint8Array) => boolean,
): FileFormat {
  return {
    name,
    title,
    extensions,
    objection: (head) => (fits(head) ? undefined : `no ${title} signature`),
    reader: async () => (await import("./reader.ts")).READERS[name],
    decoder: () => import("./decode.ts"),
  };
}

export const pictures = [
  picture("png", "PNG", [".png", ".apng"], (head) => hasSignature(head, "\x89PNG\r\n\x1a\n")),
  picture("jpeg", "JPEG", [".jpg", ".jpeg", ".jfif"], (head) => hasSignature(head, "\xff\xd8\xff")),
  picture("gif", "GIF", [".gif"], (head) => hasSignature(head, "GIF87a") || hasSignature(head, "GIF89a")),
  picture("webp", "WebP", [".webp"], (head) => hasSignature(head, "RIFF") && hasSignature(head, "WEBP", 8)),
];
