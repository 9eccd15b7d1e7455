/** The query of the viewer's address. The entry script reads it, so this file stays free of libraries. */

import { HAS_DATA } from "../../stores/url.ts";

export type Chrome = "full" | "minimal" | "none";

/** What these say goes into the sources or the View, so the viewer does not write them back. */
const SUPERSEDED =
  /^(source|image_url|reader|viewState|acquisition|model_matrix|name|opacity|colormap|color|channel_axis)$/;
/** Nor are these ever part of a source: ours, the validator's, and those that mail and social sites add. */
const UNRELATED = /^(ui|well|schemas|utm_\w+|fbclid|gclid)$/;

const nameOf = (pair: string) => pair.replace(/=.*/, "");
const isSource = (pair: string) => /^(source|image_url)=/.test(pair);

/** A source that was not encoded keeps its own query as it stands: a signature does not survive being decoded. */
function rejoin(parts: string[]): string {
  const pair = parts.join("&");
  const at = isSource(pair) && !/%2[56]/.test(pair) ? pair.search(/\?[^%&?]*=/) : -1;
  return at < 0 ? parts.join("%26") : pair.slice(0, at).replaceAll("&", "%26") + encodeURIComponent(pair.slice(at));
}

/**
 * The pairs of the query, still encoded, and the fragment. Other viewers write a source back unencoded, so that an
 * "&" or a "#" in it cuts it short. Those are joined again.
 */
function split(address: string): { pairs: string[]; fragment: string } {
  const { search, hash } = new URL(address);
  const last =
    search
      .slice(1)
      .split("&")
      .findLast((pair) => pair.includes("=")) ?? "";
  const isView = /^#(v\d+\.[\w-]*$|\{|%7B)/i.test(hash) || (/^#v\d+\./.test(hash) && !HAS_DATA.test(hash));
  const isCut = isSource(last) && !isView && (HAS_DATA.test(hash) || /&\w+=/.test(hash));
  const [, rest = "", fragment = ""] = (isCut && /^#([^#]*)#?(.*)/.exec(hash)) || ["", "", hash.slice(1)];
  const pairs: string[][] = [];
  for (const pair of `${search.slice(1)}${isCut ? `%23${rest}` : ""}`.split("&").filter(Boolean)) {
    const [parts = [], name] = [pairs.at(-1), nameOf(pair)];
    const before = parts.join("&");
    const isOwn = SUPERSEDED.test(name) || UNRELATED.test(name);
    const continues = isSource(before) && !isOwn && (before.includes("?") || HAS_DATA.test(name));
    if (continues) parts.push(pair);
    else pairs.push([pair]);
  }
  return { pairs: pairs.map(rejoin), fragment };
}

/** The pairs that say what to show, still encoded. */
export function viewPairsIn(address: string): string[] {
  return split(address).pairs.filter((pair) => SUPERSEDED.test(nameOf(pair)));
}

export function parametersIn(address: string): URLSearchParams {
  return new URLSearchParams(split(address).pairs.join("&"));
}

export function fragmentIn(address: string): string {
  return split(address).fragment;
}

/** Avivator takes a list of TIFF files, which are the channels of one image. */
export function channelFilesIn(address: string): string[] {
  const parameters = parametersIn(address);
  const files = parameters.has("source") ? [] : (parameters.get("image_url")?.split(",") ?? []);
  return files.length > 1 && files.every((file) => /\.tif/i.test(file)) ? files : [];
}

export function sourcesIn(address: string): string[] {
  const [parameters, files] = [parametersIn(address), channelFilesIn(address)];
  const sources = files.length > 0 ? files : parameters.getAll(parameters.has("source") ? "source" : "image_url");
  return sources.filter((source) => source.trim() !== "");
}

/** In a query "+" is a space, but in a source that was written back unencoded it may be meant as it stands. */
export function withLiteralPlus(address: string): string {
  return address.replace(
    /([?&](?:source|image_url)=[^%&]*?\/\/)(.*)/,
    (_, head: string, rest: string) => head + rest.replaceAll("+", "%2B"),
  );
}

export function chromeIn(address: string): Chrome {
  const ui = parametersIn(address).get("ui");
  return ui === "minimal" || ui === "none" ? ui : "full";
}

/** Slashes and colons are legal in a query, and keep a link readable. */
function encode(text: string): string {
  return encodeURIComponent(text).replaceAll("%2F", "/").replaceAll("%3A", ":");
}

/** The address with other sources and another fragment. */
export function addressWith(address: string, sources: string[], fragment: string, chrome?: Chrome): string {
  const url = new URL(address);
  const kept = [...parametersIn(address)].filter(([name]) => !SUPERSEDED.test(name) && !(chrome && name === "ui"));
  const pairs = [...sources.map((source) => ["source", source]), ...kept];
  if (chrome && chrome !== "full") pairs.push(["ui", chrome]);
  url.search = pairs.map((pair) => pair.map(encode).join("=")).join("&");
  url.hash = fragment;
  return url.href;
}
