/** What reading and writing QuPath's GeoJSON have in common. */

import type { Axis } from "../../model/image.ts";

/** The key of a feature's `metadata`, which QuPath keeps, for what GeoJSON cannot say. Its value is JSON in a string. */
export const OWN_KEY = "coverslip";

/** The names of the axes that QuPath's `plane` calls z and t. */
export function depthAndTime(axes: Axis[]): Record<"z" | "t", string> {
  const named = (letter: string) => axes.find(({ name }) => name.toLowerCase() === letter)?.name;
  const spatial = axes.filter(({ type }) => type === "space");
  return {
    z: named("z") ?? (spatial.length === 3 ? spatial[0]?.name : undefined) ?? "z",
    t: named("t") ?? axes.find(({ type }) => type === "time")?.name ?? "t",
  };
}
