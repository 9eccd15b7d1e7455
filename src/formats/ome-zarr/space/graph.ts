/** Coordinate systems, joined by transformations that may be walked in either direction. */

import type { Edge } from "../multiscale.ts";
import type { System } from "../ome-axes.ts";
import { andThen, isMatrix, type Mapping, mappingOf, type Outcome, type ReadParameters } from "./mapping.ts";

/** Systems are told apart by identity, since two images may use the same name. */
export interface Link extends Mapping {
  input: System;
  output: System;
}

export async function linkOf(input: System, output: System, edge: Edge, read: ReadParameters): Promise<Link> {
  const [inputs, outputs] = [input, output].map(({ axes }) => axes?.map(({ name }) => name));
  return { input, output, ...(await mappingOf(edge.transformation, { field: edge.field, inputs, outputs, read })) };
}

export interface Route {
  /** Absent for the origin itself. */
  outcome?: Outcome;
  hops: number;
}

export const NO_ROUTE = { obstacle: "no chain of transformations leads there" };

type Step = { next: System; outcome: Outcome };

function stepsBySystem(links: Link[], inward: boolean): Map<System, Step[]> {
  const steps = new Map<System, Step[]>();
  const add = (from: System, step: Step) => steps.get(from)?.push(step) ?? steps.set(from, [step]);
  for (const { input, output, forward, backward } of links) {
    add(input, { next: output, outcome: inward ? backward : forward });
    add(output, { next: input, outcome: inward ? forward : backward });
  }
  return steps;
}

/**
 * The routes between `origin` and every system that is joined to it, nearest first. Each is the shortest that has a
 * matrix; where there is none, it names an obstacle.
 */
export function routes(links: Link[], direction: "from" | "to", origin: System): Map<System, Route> {
  const inward = direction === "to";
  const steps = stepsBySystem(links, inward);
  const found = new Map<System, Route>([[origin, { hops: 0 }]]);
  for (const takesObstacles of [false, true]) {
    // A Map's iterator goes on to the entries that are added meanwhile.
    for (const [system, { outcome: before, hops }] of found) {
      for (const { next, outcome: step } of steps.get(system) ?? []) {
        if (found.has(next)) continue;
        const outcome = !before ? step : inward ? andThen(step, before) : andThen(before, step);
        if (takesObstacles || isMatrix(outcome)) found.set(next, { outcome, hops: hops + 1 });
      }
    }
  }
  return found;
}
