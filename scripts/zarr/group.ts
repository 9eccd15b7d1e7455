import { type Files, joinKey, writeJson } from "./files.ts";

export type OmeVersion = "0.1" | "0.2" | "0.3" | "0.4" | "0.5";

export function formatOf(version: OmeVersion): 2 | 3 {
  return version === "0.5" ? 3 : 2;
}

export function writeGroup(files: Files, path: string, format: 2 | 3, attributes: object = {}): void {
  if (format === 3) {
    writeJson(files, joinKey(path, "zarr.json"), { zarr_format: 3, node_type: "group", attributes });
  } else {
    writeJson(files, joinKey(path, ".zgroup"), { zarr_format: 2 });
    writeJson(files, joinKey(path, ".zattrs"), attributes);
  }
}

/** Up to 0.4 the attributes are written as given: a `version` belongs inside `plate`, `well` and the like. */
export function writeOmeGroup(files: Files, path: string, version: OmeVersion, omeAttributes: object): void {
  const format = formatOf(version);
  writeGroup(files, path, format, format === 3 ? { ome: { version, ...omeAttributes } } : omeAttributes);
}
