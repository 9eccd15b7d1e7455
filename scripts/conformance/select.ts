import type { Check, Entry } from "./expected.ts";

export interface Selection {
  only: string[];
  skip: string[];
  /** Whether a path can be opened by itself: true of a group in a Zarr store, not of a series in a TIFF. */
  isFolder(path: string): boolean;
}

const WILDCARDS: Record<string, string> = { "**/": "(.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]" };

/** Whether the glob matches the path or a folder above it. */
export function matches(pattern: string, path: string): boolean {
  const source = pattern
    .replace(/\/+$/, "")
    .replace(/\*\*\/|\*\*|[*?.+^$|\\()[\]{}]/g, (token) => WILDCARDS[token] ?? `\\${token}`);
  return new RegExp(`^${source}(/|$)`).test(path);
}

/** The entries to open, each with only its chosen checks. Throws when a pattern in `only` matches nothing. */
export function select(entries: Entry[], { only, skip, isFolder }: Selection): Entry[] {
  const unmatched = only.filter((pattern) => !entries.flatMap(paths).some((path) => matches(pattern, path)));
  if (unmatched.length > 0) throw new Error(`Nothing in expected.json matches ${unmatched.join(", ")}.`);

  const narrow = (entry: Entry, patterns: string[]): Entry[] => {
    const chosen = (path: string) =>
      patterns.some((pattern) => matches(pattern, path)) && !skip.some((pattern) => matches(pattern, path));
    const checks = entry.checks.filter((check) => chosen(fullPath(entry, check)));
    return paths(entry).some(chosen) ? [{ ...entry, checks }] : [];
  };

  const patterns = only.length > 0 ? only.map((pattern) => pattern.replace(/\/+$/, "")) : ["**"];
  return entries.flatMap((entry) => {
    const inner = patterns.filter((pattern) => pattern.startsWith(`${entry.source}/`) && isFolder(pattern));
    const outer = patterns.filter((pattern) => !inner.includes(pattern));
    const parts = inner.map((source) => rebase(entry, source)).filter((part) => part.checks.length > 0);
    return [...narrow(entry, outer), ...parts.flatMap((part) => narrow(part, ["**"]))];
  });
}

function fullPath(entry: Entry, check: Check): string {
  return check.image ? `${entry.source}/${check.image}` : entry.source;
}

function paths(entry: Entry): string[] {
  return entry.checks.length > 0 ? entry.checks.map((check) => fullPath(entry, check)) : [entry.source];
}

/** The part of an entry at a deeper path. Its kind and its number of images are not known. */
function rebase(entry: Entry, source: string): Entry {
  const checks = entry.checks.flatMap((check) => {
    const path = fullPath(entry, check);
    return `${path}/`.startsWith(`${source}/`) ? [{ ...check, image: path.slice(source.length + 1) }] : [];
  });
  return { source, checks };
}
