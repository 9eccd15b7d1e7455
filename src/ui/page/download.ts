import type { Session } from "../../view/session.ts";

/** Without the characters that a file's name cannot have. */
export function safeName(text: string): string {
  return text.replace(/[\\/:*?"<>|]/g, "_");
}

/** The name of what is open, without its format's ending, as the start of a file name. */
export function baseNameOf({ state }: Session): string {
  return safeName(state.scene.root.name.replace(/(\.ome)?\.(zarr|zarr\.zip|[a-z][a-z\d]{1,3})$/i, "")) || "image";
}

/** The browser has this long to start saving a blob. */
const KEPT_MS = 60_000;

export function download(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
}
