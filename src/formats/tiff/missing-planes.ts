/** Finds the planes that an image should have and has not, as far as that can be done in a few round trips. */

import { MIB } from "../../model/limits.ts";
import { nth, spread } from "../../model/numbers.ts";
import { type Problem, warning } from "../../model/problem.ts";
import { count } from "../../model/text.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { chainOf, damageAsAbsent } from "./chain.ts";
import { fileAt } from "./find-page.ts";
import { kindOf } from "./layout.ts";
import { blockOf, endOfPixels } from "./pieces.ts";
import { type Locate, type Place, planeName, planesIn, type Series } from "./series.ts";

/** How far a chain is followed only to see whether it is complete. A plane that is found missing later fails alone. */
const BUDGETS = { glance: { rounds: 8, bytes: MIB / 16 }, search: { rounds: 64, bytes: 2 * MIB } };
/** The larger budget is for a file below this size that may be cut short. */
const SEARCHED_BYTES = 32 * MIB;
/** In a chain that takes more than that, a page past this one is slow to reach. */
const NEAR_PAGES = 128;
/** Of a set with more files, only so many are looked at. */
export const FILES_CHECKED = 16;
const RUNS_NAMED = 4;

type Test = (place: Place) => boolean;

/** For a file whose last page is too far off to be looked at. */
const UNTESTED: Test = () => true;

/** A file is cut at one point, so its first pages are whole and its last are not. */
async function testFor(file: ByteFile, last: Place, isWhole: boolean): Promise<Test> {
  const chain = await chainOf(file);
  const lastPage = await chain.page(
    file,
    last.page,
    isWhole || file.size > SEARCHED_BYTES ? BUDGETS.glance : BUDGETS.search,
  );
  if (lastPage && last.behind !== undefined) {
    const block = await blockOf(file, lastPage);
    return ({ behind = 0 }) => !block || file.holds(block.offset, (behind + 1) * block.length);
  }
  if (!lastPage && !chain.end) return UNTESTED;
  const holds = async (number: number) => {
    const page = await chain.page(file, number);
    const end = page && (await endOfPixels(file, page).catch(damageAsAbsent));
    return end !== undefined && end <= file.size;
  };
  let [least, most] = [0, lastPage ? last.page + 1 : chain.pages.length];
  if (isWhole) least = most;
  for (let tried = most; least < most; tried = Math.ceil((least + most) / 2)) {
    if (await holds(tried - 1)) least = tried;
    else most = tried - 1;
  }
  return ({ page }) => page < least;
}

function lastPlaces(locate: Locate, planes: number): Place[] {
  const lasts = new Map<string | undefined, Place>();
  for (let plane = 0; plane < planes; plane++) {
    const place = locate(plane);
    if (place && place.page >= (lasts.get(place.path)?.page ?? 0)) lasts.set(place.path, place);
  }
  return [...lasts.values()];
}

/** Runs of planes, each from its first to its last. */
class Runs {
  readonly #runs: [number, number][] = [];
  count = 0;

  add(plane: number): void {
    const run = this.#runs.at(-1);
    if (run?.[1] === plane - 1) run[1] = plane;
    else if (this.#runs.length <= RUNS_NAMED) this.#runs.push([plane, plane]);
    this.count++;
  }

  describe({ dimensions }: Series): string {
    if (planesIn(dimensions) === 1) return "its only plane";
    const names = this.#runs.map((run) => [...new Set(run)].map((plane) => planeName(dimensions, plane)).join(" to "));
    const listed = [...names.slice(0, RUNS_NAMED), ...(names.length > RUNS_NAMED ? ["and more"] : [])].join("; ");
    return `${this.count.toLocaleString("en")} of ${count(planesIn(dimensions), "plane")} (${listed})`;
  }
}

export interface Presence {
  /** Whether a plane is there in full, as far as is known, and can be found quickly. */
  isAtHand(plane: number): boolean;
  /** How many planes the files lack, though the metadata gives them a place. */
  lost: number;
  warnings: Problem[];
}

export async function checkPlanes(opened: ByteFile, series: Series, isWhole = false): Promise<Presence> {
  const locate = nth(series.levels, 0);
  const planes = planesIn(series.dimensions);
  const lasts = lastPlaces(locate, planes);
  const tests = new Map<string | undefined, Test>();
  const absent: string[] = [];
  const checked = spread(lasts.length, FILES_CHECKED).flatMap((i) => lasts[i] ?? []);
  await Promise.all(
    checked.map(async (last) => {
      const file = await fileAt(opened, last.path);
      if (!file) absent.push(last.path ?? "");
      const test = file && (await testFor(file, last, isWhole).catch(damageAsAbsent));
      tests.set(last.path, test ?? (() => false));
    }),
  );
  const isThere = (place: Place | undefined) => place !== undefined && (tests.get(place.path)?.(place) ?? true);
  const [unrecorded, lost] = [new Runs(), new Runs()];
  for (let plane = 0; plane < planes; plane++) {
    const place = locate(plane);
    if (!isThere(place)) (place ? lost : unrecorded).add(plane);
  }
  const cause =
    absent.length > 0
      ? `${absent.sort().slice(0, 3).join(", ")}${absent.length > 3 ? " and more" : ""} of the set cannot be found`
      : `${lasts.length > 1 ? "A file of the set" : opened.name} is cut short or unfinished`;
  const warnings = [
    ...(lost.count > 0 ? [warning("truncated", `${cause}, so the image lacks ${lost.describe(series)}.`)] : []),
    ...(unrecorded.count > 0
      ? [
          warning(
            "missing-planes",
            `The metadata gives no pixels for ${unrecorded.describe(series)}, which are shown empty.`,
          ),
        ]
      : []),
  ];
  const isFar = (place: Place | undefined) => place && tests.get(place.path) === UNTESTED && place.page > NEAR_PAGES;
  return { isAtHand: (plane) => isThere(locate(plane)) && !isFar(locate(plane)), lost: lost.count, warnings };
}

/** For the only image of a file: tells of a further page like its own, if its last has been found already. */
export async function surplusPages(file: ByteFile, series: Series): Promise<Problem[]> {
  const [last, ...others] = lastPlaces(nth(series.levels, 0), planesIn(series.dimensions));
  if (!last || others.length > 0 || last.path !== undefined || last.behind !== undefined) return [];
  const chain = await chainOf(file);
  const known = chain.pages[last.page];
  const next = known && (await chain.page(file, last.page + 1));
  if (!next || known.kind !== (await kindOf(next))) return [];
  const planes = count(planesIn(series.dimensions), "plane");
  return [
    warning(
      "contradiction",
      `${file.name} has more pages than the ${planes} that its metadata describes. The rest are not shown.`,
    ),
  ];
}
