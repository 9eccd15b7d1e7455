import { chain, intersect, mapRect, type Rect } from "../model/geometry.ts";
import type { Problem } from "../model/problem.ts";
import { count } from "../model/text.ts";
import { type Entry, KNOWN } from "../view/scene/entry.ts";
import type { Progress } from "../view/state.ts";
import { type Plan, targetsOf } from "./plan.ts";
import type { Tiles, Want } from "./tiles.ts";

/** One problem for each kind of fault, however many chunks have it. */
export function summarize(problems: Problem[]): Problem[] {
  const messages = new Map<string, Set<string>>();
  for (const { code, message } of problems) messages.set(code, (messages.get(code) ?? new Set()).add(message));
  return [...messages].map(([code, distinct]) => {
    const [first, ...others] = [...distinct].sort();
    const more = others.length > 0 ? ` The same goes for ${count(others.length, "more chunk")} in view.` : "";
    return { severity: "error", code, message: `${first}${more}` };
  });
}

/** `doubted` are images whose chunks failed while their metadata is only assumed, which may be why. */
export function progressOf(plan: Plan, wants: Want[], tiles: Tiles): Progress & { doubted: Entry[] } {
  const failed = new Map<string, Rect>();
  const problems: Problem[] = [];
  const doubted = new Set<Entry>();
  let [loaded, stored] = [0, 0];
  for (const { sheet, patch } of targetsOf(plan)) {
    for (const job of patch.jobs) {
      const tile = tiles.isSettled(job) ? tiles.peek(job.key) : undefined;
      if (!tile || tile.owners.length === 0) continue;
      loaded++;
      if (tile.stored || tile.failures.length > 0) stored++;
      for (const { rect, problem, piece = 0 } of tile.failures) {
        const owner = tile.owners[piece];
        // With several panes a mark must keep within its own.
        const bounds = plan.parts.length > 1 ? intersect(patch.rect, sheet.area) : patch.rect;
        const world =
          bounds && intersect(mapRect(chain(patch.fromTexels, sheet.toWorld), rect), mapRect(sheet.toWorld, bounds));
        if (owner && owner.known < KNOWN.fully) doubted.add(owner);
        else if (world && intersect(world, plan.area)) {
          failed.set(JSON.stringify(world), world);
          problems.push(problem);
        }
      }
    }
  }
  const pending = wants.filter(({ job }) => !tiles.isSettled(job)).length;
  const arrived = wants.reduce((sum, { job }) => sum + (tiles.peek(job.key)?.share ?? 0), 0);
  const empty = pending === 0 && loaded > 0 && stored === 0;
  return {
    share: wants.length > 0 ? Math.floor((100 * arrived) / wants.length) / 100 : 0,
    pending,
    failed: [...plan.broken, ...failed.values()],
    specks: plan.specks,
    clamped: plan.clamped,
    vacant: plan.own.length + plan.small.length + plan.broken.length + plan.needs.length === 0 && !plan.specks,
    problems: summarize(problems),
    empty,
    doubted: [...doubted],
  };
}
