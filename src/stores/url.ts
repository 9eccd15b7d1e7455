import { ViewerError } from "../model/problem.ts";

const BUCKET_HOSTS: Record<string, (bucket: string) => string> = {
  // A bucket name with dots does not match the wildcard certificate of its own host name.
  s3: (bucket) => (bucket.includes(".") ? `https://s3.amazonaws.com/${bucket}` : `https://${bucket}.s3.amazonaws.com`),
  gs: (bucket) => `https://storage.googleapis.com/${bucket}`,
  gcs: (bucket) => `https://storage.googleapis.com/${bucket}`,
};

/** Turns what a user gave into the absolute HTTP address of a file or folder, with no trailing slash. */
export function resolveSource(source: string, base: string): string {
  const text = source
    .trim()
    .replace(/^(s3|gs|gcs):\/\/([^/?]+)/i, (_, scheme: string, bucket: string) =>
      String(BUCKET_HOSTS[scheme.toLowerCase()]?.(bucket)),
    );
  const advice = "Give the address of the data, starting with https://, http://, s3:// or gs://.";
  if (text === "" || !URL.canParse(text, base))
    throw new ViewerError("bad-url", `"${source}" is not a URL.`, { advice });
  const url = new URL(text, base);
  if (url.protocol !== "https:" && url.protocol !== "http:" && !isLocal(url.href)) {
    throw new ViewerError("bad-url", `A ${url.protocol} address cannot be opened.`, { advice });
  }
  url.hash = "";
  url.pathname = url.pathname.replace(/\/(zarr\.json|\.zattrs|\.zarray|\.zgroup|\.zmetadata)$/, "").replace(/\/+$/, "");
  return url.href;
}

/** Files on the user's own machine lie at `local://<id>/<path>`, where the id stands for one drop or pick. */
export function isLocal(url: string): boolean {
  return url.startsWith("local://");
}

/** A relative path without empty or `.` segments. */
export function tidyPath(path: string): string {
  return path
    .split("/")
    .filter((segment) => segment !== "" && segment !== ".")
    .join("/");
}

/** The address of `path` under a folder. The path is literal, not percent-encoded; the folder's query is kept. */
export function joinUrl(folder: string, path: string): string {
  const url = new URL(folder);
  // JSON can hold half a surrogate pair, which no URL can.
  const segments = tidyPath(path.replace(/\p{Surrogate}/gu, "\ufffd")).split("/");
  url.pathname = [url.pathname.replace(/\/$/, ""), ...segments.map(encodeURIComponent)].join("/");
  url.pathname = url.pathname.replace(/\/$/, "");
  return url.href;
}

/** The folder that holds an address; `undefined` at the root of its origin. */
export function parentUrl(url: string): string | undefined {
  return new URL(url).pathname.length <= 1 ? undefined : joinUrl(url, "..");
}

/** The inverse of `joinUrl`; `undefined` when the address is not in that folder. Queries do not count. */
export function pathWithin(folder: string, url: string): string | undefined {
  const [outer = "", inner = ""] = [folder, url].map((address) => `${plain(address).replace(/\/$/, "")}/`);
  return inner.startsWith(outer) ? inner.slice(outer.length, -1) : undefined;
}

/** Whether a path in a file is a URL in its own right. A mere colon, as in "t:1/a", may be part of a folder's name. */
export function isAbsolute(path: string): boolean {
  return /^\s*([a-z][a-z\d+.-]*:\/\/|(https?|javascript|data|blob|file|about):)/i.test(path);
}

/** A stray "%" stays as it is, and does not keep the rest from being decoded. */
function readable(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

function plain(url: string): string {
  return readable(url.replace(/\?.*/, ""));
}

export function lastSegment(url: string): string {
  const { pathname, host } = new URL(url);
  return readable(pathname.slice(pathname.lastIndexOf("/") + 1)) || host;
}

/** An address for a message. The query is left out, as it may hold a signature. */
export function showUrl(url: string): string {
  return plain(url.replace(/^local:\/\/[^/]*\/?/, ""));
}
