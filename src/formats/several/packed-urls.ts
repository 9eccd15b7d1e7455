/** A long list of similar addresses, small enough to go along with every request for a tile. */

import * as v from "valibot";

export const PackedUrls = v.object({ prefix: v.string(), middles: v.string(), suffix: v.string() });
type PackedUrls = v.InferOutput<typeof PackedUrls>;

/** No address holds either. */
const [SEPARATOR, NONE] = ["\n", " "];

export function packUrls(urls: string[]): PackedUrls {
  const given = urls.filter(Boolean);
  let [prefix = ""] = given;
  for (const url of given) while (!url.startsWith(prefix)) prefix = prefix.slice(0, -1);
  let suffix = given[0]?.slice(prefix.length) ?? "";
  for (const url of given) while (!url.slice(prefix.length).endsWith(suffix)) suffix = suffix.slice(1);
  const middles = urls.map((url) => (url ? url.slice(prefix.length, url.length - suffix.length) : NONE));
  return { prefix, middles: middles.join(SEPARATOR), suffix };
}

export function urlAt({ prefix, middles, suffix }: PackedUrls, place: number): string | undefined {
  const middle = middles.split(SEPARATOR, place + 1)[place];
  return middle === undefined || middle === NONE ? undefined : prefix + middle + suffix;
}
