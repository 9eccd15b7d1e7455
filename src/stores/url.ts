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
  if (url.protocol !== "https:" && url.protocol !== "http:") {
    throw new ViewerError("bad-url", `A ${url.protocol} address cannot be opened.`, { advice });
  }
  url.hash = "";
  url.pathname = url.pathname.replace(/\/(zarr\.json|\.zattrs|\.zarray|\.zgroup)$/, "").replace(/\/+$/, "");
  return url.href;
}

/** The address of `path` under a folder. The path is literal, not percent-encoded; the folder's query is kept. */
export function joinUrl(folder: string, path: string): string {
  const url = new URL(folder);
  const segments = path.split("/").filter((segment) => segment !== "" && segment !== ".");
  url.pathname = [url.pathname.replace(/\/$/, ""), ...segments.map(encodeURIComponent)].join("/");
  url.pathname = url.pathname.replace(/\/$/, "");
  return url.href;
}

function readable(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function lastSegment(url: string): string {
  const { pathname, host } = new URL(url);
  return readable(pathname.slice(pathname.lastIndexOf("/") + 1)) || host;
}

/** An address for a message. The query is left out, as it may hold a signature. */
export function showUrl(url: string): string {
  return readable(url.replace(/\?.*/, ""));
}
