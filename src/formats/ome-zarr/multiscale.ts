/** One entry of `multiscales`, of any version, read into one form. */

import * as v from "valibot";
import { lenient, parse, Text } from "../json.ts";
import { OmeAxes, System } from "./ome-axes.ts";
import { isAxisMap, type Transformation, Transformations } from "./transformations.ts";

const Entry = v.object({
  name: lenient(v.string()),
  version: lenient(Text),
  axes: v.nullish(OmeAxes),
  coordinateSystems: v.nullish(v.array(System), []),
  datasets: v.pipe(
    v.array(v.object({ path: Text, coordinateTransformations: Transformations })),
    v.nonEmpty("should list at least one level"),
  ),
  coordinateTransformations: Transformations,
});

/** A transformation between two coordinate systems, with the path of its field. */
export interface Edge {
  transformation: Transformation;
  field: string;
}

export interface Multiscale extends Pick<v.InferOutput<typeof Entry>, "name" | "version" | "datasets"> {
  /** The path of the entry, and that of its axes. */
  field: string;
  axesField: string;
  /** The system that the levels map into. Its axes are in the order of the arrays. */
  intrinsic: System;
  /** The other systems of the image. */
  systems: System[];
  /** Scales and translations that follow those of each level, as up to 0.5. */
  chain: Transformation[];
  edges: Edge[];
}

const UNNAMED = { intrinsic: "intrinsic", transformed: "transformed" };

export function parseMultiscale(value: unknown, url: string, position: number): Multiscale {
  const field = `multiscales[${position}]`;
  const { axes, coordinateSystems, coordinateTransformations, ...entry } = parse(Entry, value, url, field);
  const list = `${field}.coordinateTransformations`;
  const edges = coordinateTransformations.flatMap((transformation, i) =>
    transformation.output ? { transformation, field: `${list}[${i}]` } : [],
  );
  const ends = edges.flatMap(({ transformation: { input, output } }) => [input, output]);
  const systems = new Map<string, System>();
  for (const end of ends) {
    // Where the image has a list of systems, a name that is not in it is a mistake.
    if (end?.name === undefined || end.path || coordinateSystems.length > 0) continue;
    systems.set(end.name, { name: end.name, axes: end.axes ?? systems.get(end.name)?.axes ?? axes ?? undefined });
  }
  for (const system of coordinateSystems) systems.set(system.name, system);

  const named = entry.datasets[0]?.coordinateTransformations.at(-1)?.output?.name;
  const home = [named, ends[0]?.name, ...systems.keys()].find((name) => name !== undefined && systems.has(name));
  const listed = coordinateSystems.findLastIndex(({ name }) => name === home);
  const own = coordinateSystems[listed]?.axes ?? axes;
  const intrinsic = { name: home ?? UNNAMED.intrinsic, axes: own?.length ? own : undefined };
  systems.delete(intrinsic.name);

  const chain = coordinateTransformations.filter(({ output }) => !output);
  if (!isAxisMap(chain)) {
    const output = { name: UNNAMED.transformed };
    const transformation = { type: "sequence", transformations: chain.splice(0), output };
    systems.set(output.name, { ...intrinsic, ...output });
    edges.push({ transformation, field: list });
  }
  const axesField = listed < 0 ? `${field}.axes` : `${field}.coordinateSystems[${listed}].axes`;
  return { ...entry, field, axesField, intrinsic, systems: [...systems.values()], chain, edges };
}
