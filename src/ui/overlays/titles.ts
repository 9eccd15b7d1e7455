const TITLES: Record<string, string> = {
  "access-denied": "Access denied",
  "access-lapsed": "Access has run out",
  annotations: "The annotations cannot be loaded",
  "bad-archive": "The zip file cannot be read",
  "bad-url": "That address cannot be opened",
  cors: "The server blocks this page",
  "corrupt-chunk": "Part of the image is damaged",
  "http-status": "The server reports an error",
  "invalid-metadata": "The metadata is broken",
  limit: "The data is past a limit",
  "mixed-content": "The data is not on https",
  "missing-member": "Part of the data is missing",
  network: "The server cannot be reached",
  "no-webgl2": "WebGL2 is not available",
  "not-an-image": "This is not an image",
  "not-found": "Nothing was found",
  offline: "You are offline",
  "local-file": "This data is on one computer",
  "plate-map": "The table cannot be used",
  "range-ignored": "The server cannot send parts of files",
  "unreadable-file": "The file cannot be read",
  truncated: "Part of the image is damaged",
  unauthorized: "Access denied",
  unsupported: "This data cannot be shown",
  "unsupported-codec": "This compression is not supported",
};

export function titleOf(code: string): string {
  return TITLES[code] ?? "Something could not be shown";
}
