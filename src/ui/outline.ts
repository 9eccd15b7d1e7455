/** A document of metadata as indented lines, and the search in them. */

const MOST_INDENT = 32;
/** An element that holds only text, or else any one tag, or the text between two. */
const XML_PIECES = /<[^<>/!?][^<>]*(?<!\/)>[^<]*<\/[^<>]*>|<[^<>]*>|[^<]+|</g;

/** Microscopes write XML as one line, so it gets a line for each element. Other text keeps its own. */
export function outline(text: string): string[] {
  if (!/^\s*<[?!\w]/.test(text)) return text.split(/\r?\n/);
  const lines: string[] = [];
  let depth = 0;
  for (const [piece] of text.matchAll(XML_PIECES)) {
    if (piece.startsWith("</")) depth = Math.max(0, depth - 1);
    if (piece.trim()) lines.push(" ".repeat(Math.min(depth, MOST_INDENT)) + piece.trim());
    if (/^<[^<>/!?][^<>]*(?<!\/)>$/.test(piece)) depth++;
  }
  return lines;
}

export function wordsOf(search: string): string[] {
  return search.toLowerCase().split(/\s+/).filter(Boolean);
}

/** The lines that have all the words, with what lies inside each and the lines that it lies inside. */
export function findIn(lines: string[], words: string[]): { lines: string[]; matches: number } {
  const found: string[] = [];
  const above: { line: string; indent: number; isShown: boolean }[] = [];
  let [matches, matchIndent] = [0, Infinity];
  for (const line of lines) {
    const [indent, lower] = [line.search(/\S|$/), line.toLowerCase()];
    while ((above.at(-1)?.indent ?? -1) >= indent) above.pop();
    above.push({ line, indent, isShown: false });
    if (indent <= matchIndent) matchIndent = Infinity;
    if (words.every((word) => lower.includes(word)))
      [matches, matchIndent] = [matches + 1, Math.min(matchIndent, indent)];
    if (matchIndent === Infinity) continue;
    for (const each of above) {
      if (!each.isShown) found.push(each.line);
      each.isShown = true;
    }
  }
  return { lines: found, matches };
}
