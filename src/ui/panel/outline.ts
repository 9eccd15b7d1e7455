/** A document of metadata as indented lines, and the search in them. */

const MOST_INDENT = 64;
/** A tag with more characters gets a line for each attribute. */
const LONG_TAG = 120;
/** How many of the elements around a match are named. */
const TRAIL = 3;
/** An element that holds only text, or else any one tag, or the text between two. */
const XML_PIECES = /<[^<>/!?][^<>]*(?<!\/)>[^<]*<\/[^<>]*>|<[^<>]*>|[^<]+|</g;

/** Microscopes write XML as one line, so it gets a line for each element. Other text keeps its own. */
export function outline(text: string): string[] {
  if (!/^\s*<[?!\w]/.test(text)) return text.split(/\r?\n/);
  const lines: string[] = [];
  let depth = 0;
  for (const [piece] of text.matchAll(XML_PIECES)) {
    if (piece.startsWith("</")) depth = Math.max(0, depth - 1);
    const indent = " ".repeat(Math.min(depth, MOST_INDENT));
    const isLongTag = piece.startsWith("<") && piece.length > LONG_TAG;
    const parts = isLongTag ? piece.split(/\s(?=[\w:.-]{1,99}=")/) : [piece];
    for (const [i, part] of parts.entries()) if (part.trim()) lines.push(indent + (i > 0 ? " " : "") + part.trim());
    if (/^<[^<>/!?][^<>]*(?<!\/)>$/.test(piece)) depth++;
  }
  return lines;
}

export function wordsOf(search: string): string[] {
  return search.toLowerCase().split(/\s+/).filter(Boolean);
}

/** The lines that have all the words, with what lies inside each, under the names of the elements around them. */
export function findIn(lines: string[], words: string[]): { lines: string[]; matches: number } {
  if (words.length === 0) return { lines, matches: 0 };
  const found: string[] = [];
  const above: { line: string; indent: number }[] = [];
  let [matches, matchIndent] = [0, Infinity];
  let headed: (typeof above)[number] | undefined;
  for (const line of lines) {
    const [indent, lower] = [line.search(/\S|$/), line.toLowerCase()];
    while ((above.at(-1)?.indent ?? -1) >= indent) above.pop();
    if (indent <= matchIndent) matchIndent = Infinity;
    const isMatch = !lower.startsWith("</", indent) && words.every((word) => lower.includes(word));
    if (isMatch) matches++;
    if (isMatch && matchIndent === Infinity) {
      matchIndent = indent;
      const trail = above.slice(-TRAIL).flatMap((each) => /[^\s<>"{[:]+/.exec(each.line) ?? []);
      if (headed !== above.at(-1) && trail.length > 0) found.push(trail.join(" › "));
      headed = above.at(-1);
    }
    if (matchIndent < Infinity) found.push((matchIndent > 0 ? " " : "") + line.slice(matchIndent));
    above.push({ line, indent });
  }
  return { lines: found, matches };
}
