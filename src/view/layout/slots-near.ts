/** Each frame, mosaic and move of the pointer asks what lies in some area, of groups with thousands of members. */

import { type Affine, type Rect, union } from "../../model/geometry.ts";
import { range } from "../../model/numbers.ts";
import type { Slot } from "./arrange.ts";

/** Slots that follow one another mostly lie side by side, so a run of them can be passed over as one. */
interface Run {
  slots: Slot[];
  /** Absent unless each has a cell. */
  bounds: Rect | undefined;
}

const RUN_LENGTH = 16;

const runsBySlots = new WeakMap<Slot[], Run[]>();

function runsOf(all: Slot[]): Run[] {
  let runs = runsBySlots.get(all);
  if (!runs) {
    runs = range(Math.ceil(all.length / RUN_LENGTH)).map((i) => {
      const slots = all.slice(i * RUN_LENGTH, (i + 1) * RUN_LENGTH);
      const cells = slots.flatMap((slot) => ("cell" in slot ? [slot.cell] : []));
      return { slots, bounds: cells.length === slots.length ? cells.reduce(union) : undefined };
    });
    runsBySlots.set(all, runs);
  }
  return runs;
}

/** Groups are never rotated. */
function meets(m: Affine, cell: Rect, area: Rect): boolean {
  return (
    m[0] * cell.right + m[4] > area.left &&
    m[0] * cell.left + m[4] < area.right &&
    m[3] * cell.bottom + m[5] > area.top &&
    m[3] * cell.top + m[5] < area.bottom
  );
}

/** In their order, the slots whose cell meets an area once it is mapped, and all that have no cell. */
export function slotsNear(slots: Slot[], toArea: Affine, area: Rect): Slot[] {
  const isNear = (slot: Slot) => !("cell" in slot) || meets(toArea, slot.cell, area);
  if (slots.length <= RUN_LENGTH) return slots.filter(isNear);
  return runsOf(slots).flatMap((run) =>
    !run.bounds || meets(toArea, run.bounds, area) ? run.slots.filter(isNear) : [],
  );
}
