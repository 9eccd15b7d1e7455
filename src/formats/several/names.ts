/** Which files are planes of one image, going by the channel, z and time numbers in their names. */

import { nth } from "../../model/numbers.ts";
import { decodePath, showUrl } from "../../stores/url.ts";

export type StackAxis = "t" | "c" | "z";

/** For each axis, the words that may come before its number. Where a name has several, the earliest listed counts. */
const WORDS: Record<StackAxis, string[]> = {
  t: ["timepoint", "time", "frame", "tp", "t", "sk"],
  c: ["channel", "chan", "ch", "wavelength", "wave", "w", "c"],
  z: ["zslice", "zplane", "slice", "plane", "z"],
};
const AXES: StackAxis[] = ["t", "c", "z"];

/** A whole word and its number. The end of "spot1" or "test2" is no word. */
const NUMBERED = /(?<word>[A-Z]?[a-z]+|[A-Z]+)[-_ =]?(?<digits>\d+)/g;

export interface Stack {
  /** The name with a star for each number that varies. */
  name: string;
  /** `labels` has the text in the names for each position. */
  axes: { name: StackAxis; labels: string[] }[];
  /** With the last axis varying fastest. A combination that has no file is empty. */
  urls: string[];
}

interface Mark {
  axis: StackAxis;
  start: number;
  label: string;
  number: number;
}

interface Marked {
  url: string;
  name: string;
  marks: Mark[];
}

function marksIn(name: string, isWell: (start: number, label: string) => boolean): Mark[] {
  const found = [...name.matchAll(NUMBERED)];
  return AXES.flatMap((axis) => {
    const ofWord = (word: string) =>
      found.findLast((match) => match.groups?.word?.toLowerCase() === word && !isWell(match.index, match[0]));
    const match = WORDS[axis].map(ofWord).find(Boolean);
    if (!match) return [];
    // MetaMorph follows the number of a wavelength with its name.
    const rest =
      match.groups?.word === "w" ? /^(?![tz]\d)[^_./]*/i.exec(name.slice(match.index + match[0].length))?.[0] : "";
    return [{ axis, start: match.index, label: match[0] + (rest ?? ""), number: Number(match.groups?.digits) }];
  });
}

function patternOf(name: string, marks: Mark[]): string {
  return marks
    .toSorted((a, b) => b.start - a.start)
    .reduce(
      (text, { start, label }) => text.slice(0, start) + label.replace(/\d.*/, "*") + text.slice(start + label.length),
      name,
    );
}

/** A stack may have this many times as many places as files. */
const MOST_SPARSENESS = 4;

function stackOf(files: Marked[]): Stack | undefined {
  const axes = nth(files, 0).marks.flatMap(({ axis }, i) => {
    const labels = new Map(files.map(({ marks }) => [nth(marks, i).number, nth(marks, i).label]));
    const sorted = [...labels].sort(([a], [b]) => a - b);
    const ranks = new Map(sorted.map(([number], rank) => [number, rank]));
    return labels.size > 1 ? [{ name: axis, labels: sorted.map(([, label]) => label), ranks, i }] : [];
  });
  const places = axes.reduce((total, { labels }) => total * labels.length, 1);
  if (axes.length === 0 || places > MOST_SPARSENESS * files.length) return undefined;
  const urls = new Array<string>(places).fill("");
  for (const { url, marks } of files) {
    const place = axes.reduce((sum, { ranks, i }) => sum * ranks.size + (ranks.get(nth(marks, i).number) ?? 0), 0);
    if (urls[place]) return undefined;
    urls[place] = url;
  }
  const { name, marks } = nth(files, 0);
  const pattern = patternOf(
    name,
    axes.map(({ i }) => nth(marks, i)),
  );
  return { name: pattern.replace(/^[^*]*\//, ""), axes: axes.map(({ name, labels }) => ({ name, labels })), urls };
}

/** Each stack takes the place of its first file. A file that is in none stays as its address. */
export function stacksAmong(urls: string[]): (Stack | string)[] {
  // A query is a signature, unless it is all that tells the files apart.
  const paths = urls.map(showUrl);
  const names = new Set(paths).size > 1 ? paths : urls.map(decodePath);
  // "C03" is a well where another file has "B03" or "D05" in its place.
  const wellPlaces = new Set(
    names.flatMap((name) => [...name.matchAll(/(?<![A-Za-z])[ABD-P]\d\d?(?!\d)/g)].map(({ index }) => index)),
  );
  const groups = new Map<string, Marked[]>();
  for (const [i, name] of names.entries()) {
    const marks = marksIn(name, (start, label) => label.startsWith("C") && wellPlaces.has(start));
    const group = groups.get(patternOf(name, marks)) ?? [];
    group.push({ url: nth(urls, i), name, marks });
    groups.set(patternOf(name, marks), group);
  }
  return [...groups.values()].flatMap<Stack | string>((files) => stackOf(files) ?? files.map(({ url }) => url));
}
