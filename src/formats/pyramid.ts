/** Lines the levels of a pyramid up, whatever their file says or leaves out. */

import type { Level } from "../model/image.ts";
import { nth, product } from "../model/numbers.ts";

export type UnplacedLevel = Omit<Level, "scale" | "translation"> & Partial<Pick<Level, "scale" | "translation">>;

/** The factor between two sizes. A whole number is preferred when rounding the result explains the rest. */
function factorBetween(finer: number, coarser: number): number {
  const ratio = finer / coarser;
  const explains = (factor: number) => Math.abs(finer / factor - coarser) < 1;
  return [1, 2, Math.round(ratio)].find(explains) ?? ratio;
}

/** Whether a level would cover a very different extent from level 0, were its declared scale true. */
function contradicts(declaredFactor: number, baseSize: number, size: number): boolean {
  const implied = baseSize / declaredFactor;
  return (
    !(declaredFactor > 0) || (Math.abs(implied - size) > 1.5 && Math.abs(Math.log(implied / size)) > Math.log(1.4))
  );
}

/**
 * Orders levels from fine to coarse and gives each a full transform. A missing scale comes from the shapes, as does
 * one that contradicts them; `corrected` names the levels of the second kind.
 */
export function placeLevels(unplaced: UnplacedLevel[]): { levels: Level[]; corrected: string[] } {
  const levels: Level[] = [];
  const corrected = new Set<string>();
  const ordered = unplaced.toSorted((a, b) => product(b.shape) - product(a.shape));
  for (const level of ordered) {
    const [base, previous] = [levels[0], levels.at(-1)];
    const scale = level.shape.map((size, axis) => {
      const declared = level.scale?.[axis] || undefined;
      if (!base || !previous) return declared ?? 1;
      if (declared && !contradicts(declared / nth(base.scale, axis), nth(base.shape, axis), size)) return declared;
      if (declared) corrected.add(level.path);
      return nth(previous.scale, axis) * factorBetween(nth(previous.shape, axis), size);
    });
    const translation = scale.map((step, axis) => {
      const declared = level.translation?.[axis];
      if (!base) return declared ?? 0;
      // Many writers repeat or omit the translation instead of shifting each level; their outer corners coincide.
      const origin = nth(base.translation, axis);
      return declared === undefined || declared === origin ? origin + (step - nth(base.scale, axis)) / 2 : declared;
    });
    levels.push({ ...level, scale, translation });
  }
  return { levels, corrected: [...corrected] };
}
