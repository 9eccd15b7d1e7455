/** The names of the files in an archive. */

import { tidyPath } from "../url.ts";

const UTF8 = new TextDecoder("utf-8", { fatal: true });
/** The upper half of code page 437, which TextDecoder does not know. */
const CP437 =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";

/** Many writers use UTF-8 without setting its flag, and CP437 is hardly ever valid as UTF-8, so the bytes decide. */
function decodeText(bytes: Uint8Array): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    return Array.from(bytes, (byte) => CP437[byte - 128] ?? String.fromCharCode(byte)).join("");
  }
}

/** macOS stores an accent apart from its letter, while metadata and addresses mostly have the two as one. */
export function normalName(path: string): string {
  return tidyPath(path).normalize();
}

/** Gives `undefined` for a folder, and for what macOS adds to an archive. */
export function decodeName(bytes: Uint8Array): string | undefined {
  const path = decodeText(bytes).replaceAll("\\", "/");
  return /\/$|(^|\/)(__MACOSX\/|\.DS_Store$)/.test(path) ? undefined : normalName(path);
}

/**
 * The folders that wrap the data, innermost first, down to none: ["a/b/", "a/", ""]. Where there is Zarr metadata
 * only that counts, so a README beside the data changes nothing.
 */
export function wrappingFolders(names: string[]): string[] {
  const metadata = names.filter((name) => /(^|\/)(zarr\.json|\.zattrs|\.zgroup|\.zarray)$/.test(name));
  const telling = metadata.length > 0 ? metadata : names;
  const folders = [""];
  for (const segment of telling[0]?.split("/") ?? []) {
    const folder = `${folders[0]}${segment}/`;
    if (!telling.every((name) => name.startsWith(folder))) break;
    folders.unshift(folder);
  }
  return folders;
}
