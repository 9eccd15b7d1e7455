/** Pages that no metadata explains: those of one kind are a stack, and ever smaller stacks are a pyramid. */

import { nth } from "../../../model/numbers.ts";
import { count } from "../../../model/text.ts";
import type { FileAxis } from "../../file/image.ts";
import { Directory } from "../directory.ts";
import { isReduced, sizeOf } from "../layout.ts";
import { blockOf } from "../pieces.ts";
import { behindPage, type Dataset, type Locate, type Opening, type Series } from "../series.ts";
import { TAG } from "../tags.ts";

export interface Stack {
  first: Directory;
  planes: number;
  locate: Locate;
}

/** Whether a stack is the next level of a pyramid whose coarsest so far is `finer`. */
export type IsLevel = (stack: Stack, finer: Stack) => boolean;

/** A pyramid's next level is looked for among so many of the stacks that follow. */
const REACH = 64;
/** Room for padding between the last pixel and the next directory. */
const PADDING_BYTES = 16;

/** Smaller by a usual whole factor; or by any, if it is tiled and marked as a reduced copy. */
export const shrinksEvenly: IsLevel = ({ first }, finer) => {
  const [small, large] = [sizeOf(first), sizeOf(finer.first)];
  const fits = (factor: number, slack: number) =>
    Math.abs(large.width / factor - small.width) < slack && Math.abs(large.height / factor - small.height) < slack;
  const factor = Math.max(large.width, large.height) / Math.max(small.width, small.height);
  return [2, 3, 4].some((usual) => fits(usual, 1)) || (isReduced(first) && small.tiled && fits(factor, 2));
};

/** Each pyramid runs from fine to coarse. A stack that belongs to none is one of a single level. */
export async function pyramidsOf<T extends Stack>(stacks: T[], isLevel: IsLevel): Promise<T[][]> {
  const types = await Promise.all(
    stacks.map(async ({ first, planes }) => {
      const [bits, [format = 1]] = await Promise.all([
        first.numbers(TAG.BitsPerSample, 0, 1),
        first.numbers(TAG.SampleFormat, 0, 1),
      ]);
      const { samples, planar } = sizeOf(first);
      return String([planes, samples, planar, bits, format]);
    }),
  );
  const taken = new Set<T>();
  return stacks.flatMap((base, i) => {
    if (taken.has(base)) return [];
    const levels = [base];
    for (const [j, stack] of stacks.slice(i + 1, i + REACH).entries()) {
      const finer = nth(levels, levels.length - 1);
      const isSmaller = sizeOf(stack.first).width < sizeOf(finer.first).width;
      if (taken.has(stack) || types[i + 1 + j] !== types[i] || !isSmaller || !isLevel(stack, finer)) continue;
      taken.add(stack);
      levels.push(stack);
    }
    return [levels];
  });
}

/** Tells of a chain that does not end as it should. */
export function warnOfBreak({ file, chain, warn }: Opening): void {
  const fault = chain.end === "cut" ? "is cut short" : "has a broken list of pages";
  if (chain.end !== "whole")
    warn("truncated", `${file.name} ${fault}: all after the first ${count(chain.pages.length, "page")} are missing.`);
}

/** Many writers put all the pixels first and all later tags last. When the tags are lost, their place still gives the count. */
async function salvagedStack({ file, chain, first }: Opening): Promise<Stack | undefined> {
  const block = chain.end === "cut" && chain.pages.length === 1 ? await blockOf(file, first) : undefined;
  if (!block || first.offset > block.offset) return undefined;
  const room = first.next - block.offset;
  const planes = Math.floor(room / block.length);
  return planes > 1 && room % block.length < PADDING_BYTES ? { first, planes, locate: behindPage(0) } : undefined;
}

async function readStacks(opening: Opening): Promise<Stack[]> {
  const { file, chain } = opening;
  await chain.follow(file);
  if (chain.pages.length === 0) throw file.damaged("its first page has no pixels");
  const salvaged = await salvagedStack(opening);
  if (salvaged) return [salvaged];
  warnOfBreak(opening);
  const byKind = new Map<string, number[]>();
  for (const [number, { kind }] of chain.pages.entries()) {
    const pages = byKind.get(kind) ?? [];
    if (pages.push(number) === 1) byKind.set(kind, pages);
  }
  return Promise.all(
    [...byKind.values()].map(async (pages) => ({
      first: await Directory.read(file, chain.header, nth(chain.pages, nth(pages, 0)).offset),
      planes: pages.length,
      locate: (plane: number) => ({ page: nth(pages, plane) }),
    })),
  );
}

interface Options {
  format?: string;
  /** What the pages of a stack follow each other along. */
  axis?: FileAxis;
  isLevel?: IsLevel;
  /** What else is known of the series whose finest level this is. */
  describe?(base: Stack, position: number): Partial<Series> | Promise<Partial<Series>>;
}

export async function plain(opening: Opening, options: Options = {}): Promise<Dataset> {
  const { format = "TIFF", axis = { name: "z" }, isLevel = shrinksEvenly, describe } = options;
  const pyramids = await pyramidsOf(await readStacks(opening), isLevel);
  const series = pyramids.map(async (levels, position): Promise<Series> => {
    const base = nth(levels, 0);
    return {
      dimensions: [{ ...axis, size: base.planes }],
      levels: levels.map(({ locate }) => locate),
      ...(await describe?.(base, position)),
    };
  });
  return { format, series: await Promise.all(series) };
}
