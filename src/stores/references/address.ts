/** A kerchunk reference file stands for a folder: `refs.json/0/.zarray` is its key `0/.zarray`. */

/** The last parameter of an address whose reference file has any other name. It counts the segments of that file's path. */
const MARK = /[?&]references=(\d+)$/;
const JSON_FILE = /(?<!\/zarr|\.coverslip)\.json(?=\/|$)/i;

export interface ReferenceAddress {
  /** The address of the file, with the query of the whole. */
  file: string;
  /** The key in it, still percent-encoded. Empty for the file itself. */
  key: string;
  /** Whether the user has said that it is a reference file. One that is only named `*.json` may be anything. */
  declared: boolean;
}

/** Makes the address of a file say that it holds references, and so every address under it. */
export function declareReferences(file: string): string {
  const { pathname, search } = new URL(file);
  return `${file}${search ? "&" : "?"}references=${pathname.split("/").length - 1}`;
}

export function splitAtReferences(url: string): ReferenceAddress | undefined {
  const [, segments] = url.match(MARK) ?? [];
  const [, origin = "", path = "", query = ""] = url.replace(MARK, "").match(/^([^/]*\/\/[^/?]*)([^?]*)(.*)/) ?? [];
  const declared = segments !== undefined;
  const name = path.search(JSON_FILE);
  if (!declared && name < 0) return undefined;
  const end = declared ? path.split("/", Number(segments) + 1).join("/").length : name + ".json".length;
  return { file: origin + path.slice(0, end) + query, key: path.slice(end + 1), declared };
}
