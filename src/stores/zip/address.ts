export interface ArchiveAddress {
  /** The address of the archive, with the query of the whole. */
  archive: string;
  /** The path inside it, still percent-encoded. */
  inside: string;
}

/** Each way to read an address as a path inside an archive, outermost first. Most addresses have none. */
export function splitAtArchives(url: string): ArchiveAddress[] {
  if (!/\.(zip|ozx)\//i.test(url)) return [];
  const [, origin = "", path = "", query = ""] = url.match(/^([^/]*\/\/[^/?]*)([^?]*)(.*)/) ?? [];
  return [...path.matchAll(/\.(zip|ozx)(?=\/.)/gi)].map(({ index }) => ({
    archive: origin + path.slice(0, index + ".zip".length) + query,
    inside: path.slice(index + ".zip/".length),
  }));
}
