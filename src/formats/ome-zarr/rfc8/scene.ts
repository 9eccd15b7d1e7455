/** A collection's transformations form a graph. Its translations give each member an offset. */

import * as v from "valibot";
import type { Point } from "../../../model/geometry.ts";
import { type Problem, warning } from "../../../model/problem.ts";
import { abbreviated, Finite, lenientList, Text } from "../../json.ts";
import { type Node, type Reference, type System, stepsOf, type Transformation } from "./node.ts";

/** By the key of a node or a coordinate system. */
export type Offsets = ReadonlyMap<string, Point>;

const Identity = v.object({ type: v.literal("identity") });
const Translation = v.object({ type: v.literal("translation"), translation: v.array(Finite) });
const AxisNames = lenientList(abbreviated("name", v.object({ name: Text })));

function keyOf({ id, path }: Reference): string {
  return path === undefined ? `id ${id}` : `path ${path}`;
}

/** Numbers go by axis position. Where x and y are not named, they are the last two. */
function onPlane(numbers: number[], system: System | undefined): Point {
  const names = v.parse(AxisNames, system?.axes).map(({ name }) => name.toLowerCase());
  const named = names.length === numbers.length && names.includes("x") && names.includes("y");
  const [across, down] = named ? [names.indexOf("x"), names.indexOf("y")] : [-1, -2];
  return [numbers.at(across) ?? 0, numbers.at(down) ?? 0];
}

function shiftOf(edge: Transformation, system: System | undefined, ignored: Set<string>): Point {
  let [x, y] = [0, 0];
  for (const step of stepsOf(edge)) {
    const parsed = v.safeParse(Translation, step);
    const [dx, dy] = parsed.success ? onPlane(parsed.output.translation, system) : [0, 0];
    [x, y] = [x + dx, y + dy];
    if (!parsed.success && !v.is(Identity, step)) ignored.add(edge.type);
  }
  return [x, y];
}

/** Walks out from the collection's first coordinate system, along edges in either direction. */
export function offsetsIn({ systems, transformations }: Node, warnings: Problem[]): Offsets {
  const ignored = new Set<string>();
  const neighbours = new Map<string, [key: string, shift: Point][]>();
  const connect = (from: string, to: string, shift: Point) => {
    const known = neighbours.get(from) ?? [];
    known.push([to, shift]);
    neighbours.set(from, known);
  };
  const byKey = new Map(systems.map((system) => [keyOf({ id: system.id, path: undefined }), system]));
  for (const edge of transformations) {
    if (!edge.input || !edge.output) continue;
    const [input, output] = [keyOf(edge.input), keyOf(edge.output)];
    const [x, y] = shiftOf(edge, byKey.get(output) ?? systems[0], ignored);
    connect(output, input, [x, y]);
    connect(input, output, [-x, -y]);
  }
  if (ignored.size > 0) {
    const types = [...ignored].join(", ");
    warnings.push(warning("transformation", `Only translations place the members of a collection; ignored: ${types}.`));
  }
  const origin = [...byKey.keys(), ...neighbours.keys()].find((key) => neighbours.has(key));
  const offsets = new Map<string, Point>(origin === undefined ? [] : [[origin, [0, 0]]]);
  // A Map's iterator goes on to the entries that are added meanwhile.
  for (const [key, [x, y]] of offsets) {
    for (const [next, [dx, dy]] of neighbours.get(key) ?? [])
      if (!offsets.has(next)) offsets.set(next, [x + dx, y + dy]);
  }
  return offsets;
}

export function offsetOf({ id, name, link, systems }: Node, offsets: Offsets): Point | undefined {
  const ids = [id ?? name, ...systems.map((system) => system.id)].flatMap((each) => each ?? []);
  const keys = [...(link ? [{ id: "", path: link.path }] : []), ...ids.map((each) => ({ id: each, path: undefined }))];
  return keys.map((key) => offsets.get(keyOf(key))).find(Boolean);
}
