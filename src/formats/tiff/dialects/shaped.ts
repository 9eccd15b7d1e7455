/** tifffile's own files, in which the first page of each series gives its shape, and often its axes, as JSON. */

import * as v from "valibot";
import { nth, product } from "../../../model/numbers.ts";
import { lenient } from "../../json.ts";
import type { Directory } from "../directory.ts";
import { axesOf, isReduced, sizeOf } from "../layout.ts";
import { headsRun } from "../pieces.ts";
import { behindPage, type Dialect, inPagesFrom, type Series } from "../series.ts";
import { pyramidsOf, type Stack, shrinksEvenly, warnOfBreak } from "./plain.ts";

const Description = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({
    shape: v.array(v.pipe(v.number(), v.safeInteger(), v.minValue(1))),
    axes: lenient(v.string()),
    name: lenient(v.string()),
    truncated: lenient(v.boolean()),
  }),
);
type Description = v.InferOutput<typeof Description>;

/** The letters that do not stand for themselves. I and Q stand for nothing. */
const AXIS_NAMES: Record<string, string> = {
  A: "angle",
  E: "lambda",
  H: "lifetime",
  P: "phase",
  R: "tile",
  I: "",
  Q: "",
};

function descriptionIn(texts: string[]): Description | undefined {
  return texts.map((text) => v.parse(lenient(Description), text)).find(Boolean);
}

/** The page takes the last axes, and those before them count pages. `undefined` if the page does not fit. */
function axesIn({ shape, axes = "" }: Description, page: Directory): Pick<Series, "dimensions" | "within"> | undefined {
  const letters = axes.length === shape.length ? axes.toUpperCase() : "";
  const outer = shape.map((size, i) => ({
    size,
    name: AXIS_NAMES[letters.charAt(i)] ?? letters.charAt(i).toLowerCase(),
  }));
  const size = sizeOf(page);
  const within: Series["within"] = {};
  for (const axis of axesOf(size).reverse()) {
    while (size[axis] > 1 && outer.at(-1)?.size === 1) outer.pop();
    if (outer.at(-1)?.size === size[axis]) within[axis] = { name: outer.pop()?.name || undefined };
    else if (size[axis] > 1) return undefined;
  }
  const long = outer.filter((dimension) => dimension.size > 1);
  const isStack = long.length === 1 && size.depth === 1;
  return {
    within,
    dimensions: long.map(({ name, size }, i) => ({ size, name: name || (isStack ? "z" : `dim_${i}`) })),
  };
}

export const shaped: Dialect = async (opening) => {
  const { file, chain, first, descriptions, warn } = opening;
  if (!descriptionIn(descriptions)) return undefined;
  const stacks: (Stack & Omit<Series, "levels">)[] = [];
  let [page, number]: [Directory | undefined, number] = [first, 0];
  while (page) {
    const description = descriptionIn(await page.descriptions());
    const axes = description && axesIn(description, page);
    if (description && !axes) {
      warn(
        "contradiction",
        `${file.name} gives the shape ${description.shape.join(" × ")}, which is not that of its pages. They are shown as they are.`,
      );
    }
    if (!axes) return undefined;
    const planes = product(axes.dimensions.map(({ size }) => size));
    const isRun = planes > 1 && (description.truncated || (page.next > 0 && (await headsRun(file, page, planes))));
    stacks.push({
      ...axes,
      name: description.name,
      first: page,
      planes,
      locate: (isRun ? behindPage : inPagesFrom)(number),
    });
    number += description.truncated ? 1 : planes;
    page = await chain.page(file, number);
  }
  // A break inside a series is told of by its missing planes.
  if (chain.pages.length === number) warnOfBreak(opening);
  const pyramids = await pyramidsOf(stacks, (stack, finer) => isReduced(stack.first) && shrinksEvenly(stack, finer));
  const series = pyramids.map((levels) => {
    const { name, dimensions, within } = nth(levels, 0);
    return { name, dimensions, within, levels: levels.map(({ locate }) => locate) };
  });
  return { format: "TIFF", series };
};
