import { hasSignature } from "../file/signature.ts";

/** Classic and BigTIFF, in either byte order. */
const SIGNATURES = ["II*\0", "MM\0*", "II+\0", "MM\0+"];

export function isTiff(head: Uint8Array): boolean {
  return SIGNATURES.some((signature) => hasSignature(head, signature));
}

export function isOmeXml(text: string): boolean {
  return /^\s*</.test(text) && /<(\w+:)?OME[\s>]/.test(text.slice(0, 4096));
}
