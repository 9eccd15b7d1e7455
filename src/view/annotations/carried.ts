/** How much of the annotations a link or a saved View carries. */

import type { Annotation, Annotations } from "../view.ts";

/**
 * In points, or their like in text. That many make a link of about 200 kB, which browsers take and which is quick to
 * keep current, and a saved View within its limit.
 */
const MOST_CARRIED = 30_000;
const CHARACTERS_PER_POINT = 16;

const fitting = new WeakMap<object, boolean>();

function weightOf({ points, holes = [], parts = [], ...others }: Annotation): number {
  const lists = [{ points, holes }, ...parts].flatMap((part) => [part.points, ...(part.holes ?? [])]);
  return lists.reduce((sum, { length }) => sum + length, JSON.stringify(others).length / CHARACTERS_PER_POINT);
}

export function countOf(annotations: Annotations | undefined): number {
  return Object.keys(annotations?.items ?? {}).length;
}

export function areCarried({ items }: Annotations = {}): boolean {
  if (!items) return true;
  let room = MOST_CARRIED;
  const takes = (annotation: Annotation) => {
    room -= weightOf(annotation);
    return room >= 0;
  };
  const fits = fitting.get(items) ?? Object.values(items).every(takes);
  fitting.set(items, fits);
  return fits;
}

/** All of them, or else only their number: a part would pass for the whole. */
export function carriedAnnotations(annotations: Annotations = {}): Annotations | undefined {
  const { items, visible, omitted } = annotations;
  if (!areCarried(annotations)) return { omitted: countOf(annotations) };
  if (countOf(annotations) === 0) return omitted ? { omitted } : undefined;
  return { items, ...(visible === false && { visible }), ...(omitted && { omitted }) };
}
