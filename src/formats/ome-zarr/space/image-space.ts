/** The coordinate systems of one image, and the transformations among them. */

import { type Problem, warning } from "../../../model/problem.ts";
import { tidyPath } from "../../../stores/url.ts";
import type { Multiscale } from "../multiscale.ts";
import type { System } from "../ome-axes.ts";
import type { End } from "../transformations.ts";
import { type Link, linkOf } from "./graph.ts";
import type { ReadParameters } from "./mapping.ts";

export interface ImageSpace {
  intrinsic: System;
  /** The intrinsic one comes first. */
  systems: System[];
  links: Link[];
  /** The systems of label images that a link leads to, with the paths of those. */
  labels: Map<System, string>;
}

/** An image with one system answers to any name, as one of version 0.5 must. */
export function systemNamed({ intrinsic, systems }: ImageSpace, name: string | undefined): System | undefined {
  return name === undefined || systems.length === 1 ? intrinsic : systems.find((system) => system.name === name);
}

export async function readImageSpace(
  { intrinsic, systems: others, edges }: Pick<Multiscale, "intrinsic" | "systems" | "edges">,
  read: ReadParameters,
  warnings: Problem[],
): Promise<ImageSpace> {
  const systems = [intrinsic, ...others];
  const byName = new Map(systems.map((system) => [system.name, system]));
  const labels = new Map<System, string>();
  const systemAt = ({ name = intrinsic.name, path }: End = {}) => {
    if (!tidyPath(path ?? "")) return byName.get(name);
    const system = { name };
    labels.set(system, tidyPath(path ?? ""));
    return system;
  };
  const pending = edges.flatMap((edge) => {
    const [input, output] = [systemAt(edge.transformation.input), systemAt(edge.transformation.output)];
    if (input && output) return linkOf(input, output, edge, read);
    const field = `${edge.field}.${input ? "output" : "input"}`;
    warnings.push(warning("transformation", `${field} names no declared coordinate system, so it is ignored.`));
    return [];
  });
  return { intrinsic, systems, links: await Promise.all(pending), labels };
}
