import { ViewerError } from "../model/problem.ts";
import { declareReferences } from "./references/address.ts";

const AN_ADDRESS = "the address of the data, starting with https://, http://, s3:// or gs://.";

const DATA_ENDING = String.raw`\.(zarr|zip|ozx|json|tiff?|svs|nd2|lif|czi|dv|mrc|png|jpe?g|gif|webp|jpkl|csv|z(attrs|array|group|metadata))\b`;
export const HAS_DATA = new RegExp(DATA_ENDING, "i");
/** A "#" that ends the address, sets a parameter, or follows the name of the data. Any other is part of a name. */
const FRAGMENT = new RegExp(String.raw`#(\w+=.*)?$|(?<=${DATA_ENDING}/?)#(?!.*${DATA_ENDING}).*`, "i");
const HOST_FIRST = /^((localhost|\d{1,3}(?:\.\d+){3})|([\w-]+\.)+[a-z]{2,})(:\d+)?(?=\/)/i;

/** vizarr's way to say that a file holds kerchunk references. */
const REFERENCES = /^ref:\/\//i;

/** Says what the file is, before its address. The reader goes by content anyway. */
const OME_TIFF = /^ome-tiff:\/\//i;

const VIEWER_LINK = /^(https?:\/\/[^?]*)\?(?:[^?]*?&)??(?:source|image_url)=(.+)/i;
/** What may follow the source in a link to this viewer, vizarr, Avivator or the validator. */
const AFTER_SOURCE =
  /(&(source|ui|reader|viewState|acquisition|model_matrix|name|opacity|color|colormap|channel_axis|well|schemas)=|#v\d+\.[\w-]*$).*/;

function sourceInLink(text: string): { source: string; page: string } | undefined {
  const [, page = "", rest] = text.match(VIEWER_LINK) ?? [];
  if (!rest || HAS_DATA.test(page.replace(/\/\/[^/]*/, ""))) return undefined;
  const value = rest.replace(AFTER_SOURCE, "");
  // Other viewers write the source back raw, and then its own query must stay as it is.
  if (value.includes("?")) return { source: value, page };
  const isFormEncoded = /^[^/]*%2F[^/]*$/i.test(value);
  const source = decodePath(isFormEncoded ? value.replace(/[&#].*/, "").replaceAll("+", " ") : value);
  return source.includes("://") || HAS_DATA.test(source) ? { source, page } : undefined;
}

/** Whether a text is a link to this viewer or another, rather than the address of data. */
export function isViewerLink(text: string): boolean {
  return sourceInLink(text) !== undefined;
}

/** The key of an object is literal. */
function bucketUrl(_: string, scheme: string, bucket: string, key: string): string {
  const path = key.replace(/[^/\p{Surrogate}]+/gu, encodeURIComponent);
  if (scheme.toLowerCase() !== "s3") return `https://storage.googleapis.com/${bucket}${path}`;
  // A bucket name with dots or capitals has no host name of its own that the certificate covers.
  return /^[a-z\d-]+$/.test(bucket)
    ? `https://${bucket}.s3.amazonaws.com${path}`
    : `https://s3.amazonaws.com/${bucket}${path}`;
}

/** Whether a source stands on its own, whatever page it is on. In a link, the "+" of "s3+https:" may be a space. */
export function hasScheme(source: string): boolean {
  return /^(s3 )?[\w+-]+:/i.test(source);
}

function withScheme(text: string): string {
  const [host, , loopbackOrNumeric] = text.match(HOST_FIRST) ?? [];
  if (host && !HAS_DATA.test(host)) {
    return `${loopbackOrNumeric ? "http" : "https"}://${text}`;
  }
  // In a link, the "+" has often become a space.
  return text.replace(/^s3[+ ](?=https?:)/i, "").replace(/^(s3|gs|gcs):\/\/([^/?]+)(.*?)(?=\?[\w-]+=|$)/i, bucketUrl);
}

/** Escapes each "#" and "%" that belongs to a name, such as "well #2" or "10%FBS". */
function escapeNames(text: string): string {
  return text.replace(/^[^?]*/, (path) =>
    path
      .replace(FRAGMENT, "")
      .replace(/(%[\da-f]{2})+|%/gi, (run) => (decodePath(run) === run ? run.replaceAll("%", "%25") : run))
      .replaceAll("#", "%23"),
  );
}

/** The absolute address of one file, which is taken as it stands. */
export function resolveFile(address: string, base: string): string {
  const text = escapeNames(withScheme(address));
  const refuse = (message: string, advice = `Give ${AN_ADDRESS}`) => new ViewerError("bad-url", message, { advice });
  if (text === "" || !URL.canParse(text, base)) throw refuse(`"${address}" is not a URL.`);
  const url = new URL(text, base);
  if (/^(file|[a-z]):$/.test(url.protocol)) {
    throw refuse("A page cannot open a file: address.", `Drop the folder on this page, or give ${AN_ADDRESS}`);
  }
  if (!/^https?:$/.test(url.protocol) && !isLocal(url.href))
    throw refuse(`A ${url.protocol} address cannot be opened.`);
  if (url.username || url.password) {
    throw refuse(
      "An address cannot hold a user name or a password.",
      "Leave them out, and give an Authorization header instead.",
    );
  }
  url.hash = "";
  return url.href;
}

/** Turns what a user gave into the absolute address of a file or folder, with no trailing slash. */
export function resolveSource(source: string, base: string): string {
  const given = source.trim().replace(/^["'`<“‘]\s*(.*?)\s*["'`>”’]$/, "$1");
  const link = sourceInLink(given);
  const text = (link?.source ?? given).replace(OME_TIFF, "");
  const url = new URL(resolveFile(text.replace(REFERENCES, ""), link?.page ?? base));
  url.pathname = url.pathname.replace(/(\/(zarr\.json|\.z(attrs|array|group|metadata)))?\/*$/, "").replace(/\/+$/, "");
  return REFERENCES.test(text) ? declareReferences(url.href) : url.href;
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
export function decodePath(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

function plain(url: string): string {
  return decodePath(url.replace(/\?.*/, ""));
}

export function lastSegment(url: string): string {
  const { pathname, host } = new URL(url);
  return decodePath(pathname.slice(pathname.lastIndexOf("/") + 1)) || host;
}

/** An address for a message. The query is left out, as it may hold a signature. */
export function showUrl(url: string): string {
  return plain(url.replace(/^local:\/\/[^/]*\/?/, ""));
}
