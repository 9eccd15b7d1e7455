/** The door to this folder for an image: chooses the coordinate system to show it in, and puts it there. */

import { nth, range } from "../../../model/numbers.ts";
import { warning } from "../../../model/problem.ts";
import type { Opened } from "../../../model/scene.ts";
import type { Context, Pose } from "../context.ts";
import { foldLevels, type Geometry } from "../geometry.ts";
import type { Multiscale } from "../multiscale.ts";
import type { System } from "../ome-axes.ts";
import type { Visit } from "../visit.ts";
import { NO_ROUTE, type Route, routes } from "./graph.ts";
import { type ImageSpace, readImageSpace, systemNamed } from "./image-space.ts";
import { factorLevels } from "./levels.ts";
import { andThen, isMatrix, type Obstacle, type Outcome } from "./mapping.ts";
import { asDiagonal, identity, inputsOf, type Matrix, selection } from "./matrix.ts";
import { parametersAt } from "./parameters.ts";
import { type Sliced, sliceThrough } from "./slice.ts";

export interface Displayed extends Pick<Opened, "systems"> {
  geometry: Geometry;
  /** What its label images need to know to follow it. */
  forLabels?: Pick<Context, "host" | "poses">;
}

/** An image whose levels are in place, and whose display system is still to be chosen. */
interface Subject {
  visit: Visit;
  own: Geometry;
  space: ImageSpace;
  /** From the coordinates of its levels to its intrinsic system, if they differ. */
  turn?: Matrix;
  reach: Map<System, Route>;
}

export function readLevelMaps(visit: Visit, multiscale: Multiscale, names: string[]) {
  return factorLevels(multiscale, names, parametersAt(visit));
}

/** From the intrinsic system to another of the same image. */
function routeTo({ own, reach }: Subject, system: System): Outcome {
  const route = reach.get(system);
  return route ? (route.outcome ?? identity(own.axes.length)) : NO_ROUTE;
}

/** From the intrinsic system to wherever the pose leads. */
function routeThrough(subject: Subject, { from, outcome }: Pose): Outcome {
  const system = systemNamed(subject.space, from);
  if (!system) return { obstacle: `the image has no coordinate system "${from}"` };
  const inner = routeTo(subject, system);
  if (!outcome) return inner;
  if (!isMatrix(inner) || !isMatrix(outcome) || inputsOf(outcome) >= inner.length) return andThen(inner, outcome);
  const [rank, given] = [inner.length, inputsOf(outcome)];
  const message = `It is placed by a transformation for ${given} of its ${rank} axes; they are matched from the last.`;
  subject.visit.warnings.push(warning("transformation", message));
  return andThen(andThen(inner, selection(range(rank).slice(-given), rank)), outcome);
}

function sliceIn({ own, turn }: Subject, system: System, route: Outcome): Sliced | Obstacle {
  const matrix = turn ? andThen(turn, route) : route;
  if (!isMatrix(matrix)) return matrix;
  const axes = system.axes ?? own.axes.slice(-matrix.length);
  if (axes.length === matrix.length) return sliceThrough(own, matrix, axes);
  return { obstacle: `its transformation gives ${matrix.length} axes, but that system has ${axes.length}` };
}

/** The systems to try: the one asked for, else those that its transformations lead to, the farthest first. */
function preferences({ visit, space, reach }: Subject): System[] {
  const asked = space.systems.find(({ name }) => name === visit.system);
  if (asked) return [asked, space.intrinsic];
  const hopsTo = (system: System) => reach.get(system)?.hops ?? 0;
  return space.systems.filter((system) => reach.has(system)).sort((a, b) => hopsTo(b) - hopsTo(a));
}

/** The first of the choices that can be drawn, with a warning if that is not the very first. */
function firstDrawable(subject: Subject, choices: [System, Outcome][]): { system: System; sliced?: Sliced } {
  const { visit, space, turn } = subject;
  let complaint: string | undefined;
  const settle = (instead: string) =>
    complaint && visit.warnings.push(warning("transformation", `${complaint} It is shown ${instead} instead.`));
  for (const [system, route] of choices) {
    const isOwn = system === space.intrinsic;
    const sliced = isOwn && !turn ? undefined : sliceIn(subject, system, route);
    if (sliced && "obstacle" in sliced) {
      complaint ??= `The image cannot be drawn in the coordinate system "${system.name}": ${sliced.obstacle}.`;
      continue;
    }
    settle(isOwn ? "in its own system" : `in "${system.name}"`);
    return { system, sliced };
  }
  settle("as it is stored");
  return { system: space.intrinsic };
}

function forLabels({ own, space }: Subject, sliced: Sliced | undefined): Displayed["forLabels"] {
  const { intrinsic, links, labels } = space;
  const inward = labels.size > 0 ? routes(links, "to", intrinsic) : undefined;
  const poses = [...labels].map(([system, path]) => {
    const outcome = inward?.get(system)?.outcome ?? NO_ROUTE;
    return { path, pose: { from: system.name, outcome, to: { name: intrinsic.name } } };
  });
  if (!sliced) return { poses };
  const { geometry, folds } = sliced;
  const axes = own.axes.map(({ name, unit: from }, axis) => {
    const size = nth(nth(own.levels, 0).shape, axis);
    return { name, size, from, unit: nth(geometry.axes, axis).unit, ...nth(folds, axis) };
  });
  return { poses, host: { axes, plane: geometry.plane.map((axis) => nth(own.axes, axis).name) } };
}

/** A label image lies in the intrinsic system of its image, which only its levels can take it to. */
function overHost(subject: Subject, pose: Pose | undefined): Geometry {
  const { visit, own } = subject;
  if (!pose) return own;
  const route = routeThrough(subject, pose);
  const map = isMatrix(route) ? asDiagonal(route) : undefined;
  if (map?.scale.every(Boolean)) {
    const folds = map.scale.map((factor, axis) => ({ factor, offset: nth(map.translation, axis) }));
    return { ...own, levels: foldLevels(own.levels, folds) };
  }
  const reason = isMatrix(route) ? "it does more than scale and shift them" : route.obstacle;
  visit.warnings.push(warning("transformation", `The transformation of these labels is ignored: ${reason}.`));
  return own;
}

export async function display(visit: Visit, multiscale: Multiscale, own: Geometry, turn?: Matrix): Promise<Displayed> {
  const { context, warnings } = visit;
  const intrinsic = { name: multiscale.intrinsic.name, axes: own.axes };
  const space = await readImageSpace({ ...multiscale, intrinsic }, parametersAt(visit), warnings);
  const subject = { visit, own, space, turn, reach: routes(space.links, "from", intrinsic) };
  const pose = context?.pose;
  if (context?.host) return { geometry: overHost(subject, pose) };

  const inside = (system: System): [System, Outcome] => [system, routeTo(subject, system)];
  const choices = pose ? [inside(intrinsic)] : preferences(subject).map(inside);
  if (pose) choices.unshift([pose.to, routeThrough(subject, pose)]);
  const { system, sliced } = firstDrawable(subject, choices);
  const fault = space.links.find((link) => link.fault)?.fault;
  if (fault && !warnings.some(({ message }) => message.includes(fault))) {
    warnings.push(warning("nonconforming", `A transformation that is not in use is broken: ${fault}.`));
  }
  const names = space.systems.map(({ name }) => name);
  const systems = !pose && names.length > 1 ? { names, shown: system.name } : undefined;
  return { geometry: sliced?.geometry ?? own, systems, forLabels: forLabels(subject, sliced) };
}
