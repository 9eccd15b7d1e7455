/** The query of the viewer's address. The entry script reads it, so this file stays free of libraries. */

export type Chrome = "full" | "minimal" | "none";

export function sourcesIn(address: string): string[] {
  return new URL(address).searchParams.getAll("source").filter((source) => source.trim() !== "");
}

export function chromeIn(address: string): Chrome {
  const ui = new URL(address).searchParams.get("ui");
  return ui === "minimal" || ui === "none" ? ui : "full";
}

/** Slashes and colons are legal in a query, and keep a link readable. */
function encode(text: string): string {
  return encodeURIComponent(text).replaceAll("%2F", "/").replaceAll("%3A", ":");
}

/** The address with other sources and another fragment. A `viewState` is dropped, as the fragment supersedes it. */
export function addressWith(address: string, sources: string[], fragment: string): string {
  const url = new URL(address);
  const kept = [...url.searchParams].filter(([name]) => name !== "source" && name !== "viewState");
  const pairs = [...sources.map((source) => ["source", source]), ...kept];
  url.search = pairs.map((pair) => pair.map(encode).join("=")).join("&");
  url.hash = fragment;
  return url.href;
}
