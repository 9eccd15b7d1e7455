/** The transformations of OME-Zarr 0.6 and its drafts, each as a matrix in either direction. */

import * as v from "valibot";
import { LIMITS } from "../../../model/limits.ts";
import { nth, range } from "../../../model/numbers.ts";
import { describeFault, Finite, JsonObject, Text } from "../../json.ts";
import { stepsOf } from "../transformations.ts";
import { compose, diagonal, identity, inputsOf, inverse, type Matrix, selection } from "./matrix.ts";

/** Why there is no matrix, as a clause. */
export interface Obstacle {
  obstacle: string;
}

export type Outcome = Matrix | Obstacle;

export interface Mapping {
  forward: Outcome;
  backward: Outcome;
  /** Set if the metadata itself is wrong, rather than beyond this viewer. */
  fault?: string;
}

/** The values of the Zarr array at a path, in C order. */
export type ReadParameters = (path: string) => Promise<number[] | Obstacle>;

/** One transformation's surroundings. Drafts refer to axes by name; an axis that has none is "". */
interface Setting {
  field: string;
  inputs: string[];
  /** Absent where the number of outputs is not known beforehand. */
  outputs?: string[];
  read: ReadParameters;
}

export function isMatrix(outcome: Outcome): outcome is Matrix {
  return Array.isArray(outcome);
}

/** `first`, then `second`; or the first obstacle. */
export function andThen(first: Outcome, second: Outcome): Outcome {
  if (!isMatrix(first)) return first;
  if (!isMatrix(second)) return second;
  if (first.length !== inputsOf(second)) {
    return { obstacle: `a transformation for ${inputsOf(second)} axes follows one that gives ${first.length}` };
  }
  const both = compose(first, second);
  return both.flat().every(Number.isFinite) ? both : { obstacle: "its numbers are too large to compute with" };
}

class Fault extends Error {}

function checked<S extends v.GenericSchema>(schema: S, value: unknown, field: string): v.InferOutput<S> {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  throw new Fault(describeFault(result.issues[0], field));
}

function unnamed(rank: number): string[] {
  return range(rank).map(() => "");
}

function linear(forward: Outcome, { field }: Setting): Mapping {
  const backward = isMatrix(forward) ? inverse(forward) : forward;
  return { forward, backward: backward ?? { obstacle: `${field} has no inverse` } };
}

const Numbers = v.array(Finite);
const Rows = v.array(Numbers);

/** Parameters lie inline under the name of the type, as a list or as rows of `width`, or in the array at `path`. */
async function parameters(given: JsonObject, key: string, { field, read }: Setting, width: number): Promise<Matrix> {
  const inline = given[key] ?? undefined;
  const at = `${field}.${inline === undefined && given.path ? "path" : key}`;
  const isNested = Array.isArray(inline) && Array.isArray(inline[0]);
  const numbers = inline === undefined && given.path ? await read(checked(Text, given.path, at)) : inline;
  if (v.is(v.object({ obstacle: v.string() }), numbers)) throw new Fault(`${at} ${numbers.obstacle}`);
  const flat = isNested ? [] : checked(Numbers, numbers, at);
  const rows = isNested
    ? checked(Rows, inline, at)
    : range(Math.ceil(flat.length / width)).map((row) => flat.slice(row * width, (row + 1) * width));
  if (rows.length > 0 && rows.length <= LIMITS.axes + 1 && rows.every((row) => row.length === width)) return rows;
  throw new Fault(`${at} does not have the right count of numbers for its axes`);
}

async function square(given: JsonObject, key: string, setting: Setting, height: number): Promise<Matrix> {
  const rows = await parameters(given, key, setting, setting.inputs.length);
  if (rows.length === height) return rows;
  throw new Fault(`${setting.field}.${key} does not have the right count of numbers for its axes`);
}

const AxisList = v.array(v.union([v.number(), v.string()]));

/** The positions of axes that are given by position or by name. */
function positions(value: unknown, names: string[], field: string, mayRepeat = false): number[] {
  const found = checked(AxisList, value, field).map((axis) => (typeof axis === "string" ? names.indexOf(axis) : axis));
  if (found.some((axis) => names[axis] === undefined)) throw new Fault(`${field} names an axis that does not exist`);
  if (!mayRepeat && new Set(found).size < found.length) throw new Fault(`${field} names an axis twice`);
  return found;
}

function mapAxis(given: JsonObject, setting: Setting): Mapping {
  const { inputs, outputs } = setting;
  const field = `${setting.field}.mapAxis`;
  const byName = v.is(JsonObject, given.mapAxis) ? given.mapAxis : undefined;
  // The first draft has an object, from the name of each output to that of its input, which may repeat.
  const listed = byName ? (outputs ?? Object.keys(byName)).map((name) => byName[name]) : given.mapAxis;
  const sources = positions(listed, inputs, field, byName !== undefined);
  if (sources.length === 0) throw new Fault(`${field} is empty`);
  return linear(selection(sources, inputs.length), setting);
}

function projectAxis(given: JsonObject, setting: Setting): Mapping {
  const { field, inputs } = setting;
  const dropped = positions(given.droppedInputs ?? [], inputs, `${field}.droppedInputs`);
  const kept = range(inputs.length).filter((axis) => !dropped.includes(axis));
  const rank = kept.length + checked(AxisList, given.createdOutputs ?? [], `${field}.createdOutputs`).length;
  if (rank === 0 || rank > LIMITS.axes) throw new Fault(`${field} gives ${rank} axes`);
  const created = positions(given.createdOutputs ?? [], unnamed(rank), `${field}.createdOutputs`);
  const filled = range(rank).filter((axis) => !created.includes(axis));
  const sources = range(rank).map((axis) => kept[filled.indexOf(axis)] ?? -1);
  const backward = dropped.length > 0 ? { obstacle: `${field} drops an axis, and so has no inverse` } : undefined;
  return { forward: selection(sources, inputs.length), backward: backward ?? selection(filled, rank) };
}

async function affine(given: JsonObject, setting: Setting): Promise<Mapping> {
  const { inputs, outputs = inputs } = setting;
  const rows = await parameters(given, "affine", setting, inputs.length + 1);
  // Some writers add the homogeneous row.
  const isPadded = rows.length === outputs.length + 1 && `${rows.at(-1)}` === `${[...inputs.map(() => 0), 1]}`;
  return linear(isPadded ? rows.slice(0, -1) : rows, setting);
}

async function sequence(given: JsonObject, setting: Setting): Promise<Mapping> {
  const field = `${setting.field}.transformations`;
  const steps = checked(v.array(v.unknown()), given.transformations, field);
  let { inputs } = setting;
  let whole: Mapping = { forward: identity(inputs.length), backward: identity(inputs.length) };
  for (const [i, step] of steps.entries()) {
    const outputs = i === steps.length - 1 ? setting.outputs : undefined;
    const { forward, backward } = await build(step, { ...setting, field: `${field}[${i}]`, inputs, outputs });
    whole = { forward: andThen(whole.forward, forward), backward: andThen(backward, whole.backward) };
    if (isMatrix(forward) && forward.length !== inputs.length) inputs = unnamed(forward.length);
  }
  return whole;
}

/** A part wraps its transformation, or, in the drafts, is the transformation itself. */
async function byDimension(given: JsonObject, setting: Setting): Promise<Mapping> {
  const list = `${setting.field}.transformations`;
  const parts = checked(v.array(JsonObject), given.transformations, list);
  const targetsOf = (part: JsonObject) => part.outputAxes ?? part.output_axes ?? part.output;
  const { inputs, outputs = unnamed(parts.flatMap(targetsOf).length) } = setting;
  const rows = new Map<number, number[]>();
  for (const [i, part] of parts.entries()) {
    const field = `${list}[${i}]`;
    const sources = positions(part.inputAxes ?? part.input_axes ?? part.input, inputs, `${field}.inputAxes`);
    const targets = positions(targetsOf(part), outputs, `${field}.outputAxes`);
    const ends = { inputs: sources.map((axis) => nth(inputs, axis)), outputs: targets.map((to) => nth(outputs, to)) };
    const { forward } = await buildWhole(part.transformation ?? part, { ...setting, ...ends, field });
    if (!isMatrix(forward)) return linear(forward, setting);
    for (const [row, values] of compose(selection(sources, inputs.length), forward).entries()) {
      if (rows.has(nth(targets, row))) throw new Fault(`${field}.outputAxes names an axis that is already written`);
      rows.set(nth(targets, row), values);
    }
  }
  const forward = range(outputs.length).flatMap((axis) => [rows.get(axis)].filter((row) => row !== undefined));
  if (forward.length === 0 || forward.length < outputs.length) throw new Fault(`${list} leaves an axis unwritten`);
  return linear(forward, setting);
}

function within({ field, inputs, outputs = inputs, read }: Setting, key: string, reversed: boolean): Setting {
  return { field: `${field}.${key}`, read, ...(reversed ? { inputs: outputs, outputs: inputs } : { inputs, outputs }) };
}

async function bijection(given: JsonObject, setting: Setting): Promise<Mapping> {
  const there = await buildWhole(given.forward, within(setting, "forward", false));
  const back = await buildWhole(given.inverse, within(setting, "inverse", true));
  return {
    forward: [there.forward, back.backward].find(isMatrix) ?? there.forward,
    backward: [back.forward, there.backward].find(isMatrix) ?? back.forward,
  };
}

async function build(value: unknown, setting: Setting): Promise<Mapping> {
  const { field, inputs } = setting;
  const given = checked(JsonObject, value, field);
  const type = checked(v.string(), given.type, `${field}.type`);
  if (inputs.length === 0) throw new Fault(`${field} has no input axes`);
  switch (type) {
    case "identity":
      return linear(identity(inputs.length), setting);
    case "scale":
      return linear(diagonal(nth(await square(given, type, setting, 1), 0)), setting);
    case "translation": {
      const ones = inputs.map(() => 1);
      return linear(diagonal(ones, nth(await square(given, type, setting, 1), 0)), setting);
    }
    case "rotation": {
      const rows = await square(given, type, setting, inputs.length);
      const forward = rows.map((row) => [...row, 0]);
      return linear(forward, setting);
    }
    case "affine":
      return affine(given, setting);
    case "mapAxis":
      return mapAxis(given, setting);
    case "projectAxis":
      return projectAxis(given, setting);
    case "sequence":
      return sequence(given, setting);
    case "byDimension":
      return byDimension(given, setting);
    case "bijection":
      return bijection(given, setting);
    case "inverseOf": {
      const { forward, backward } = await buildWhole(given.transformation, within(setting, "transformation", true));
      return { forward: backward, backward: forward };
    }
    case "displacements":
    case "coordinates":
      return linear({ obstacle: `${field} warps it by a field of ${type}, which this viewer cannot draw` }, setting);
    default:
      return linear({ obstacle: `${field} has the type "${type}", which this viewer does not know` }, setting);
  }
}

async function buildWhole(value: unknown, setting: Setting): Promise<Mapping> {
  const { field, outputs } = setting;
  const mapping = await build(value, setting);
  const { forward } = mapping;
  if (!outputs || !isMatrix(forward) || forward.length === outputs.length) return mapping;
  throw new Fault(`${field} gives ${forward.length} axes, but its output has ${outputs.length}`);
}

/** The number of inputs that the inline numbers of a step call for. */
const Rank = v.union([
  v.pipe(
    v.object({ type: v.literal("scale"), scale: Numbers }),
    v.transform(({ scale }) => scale.length),
  ),
  v.pipe(
    v.object({ type: v.literal("translation"), translation: Numbers }),
    v.transform(({ translation }) => translation.length),
  ),
  v.pipe(
    v.object({ type: v.literal("rotation"), rotation: Rows }),
    v.transform(({ rotation }) => rotation.length),
  ),
  v.pipe(
    v.object({ type: v.literal("affine"), affine: Rows }),
    v.transform(({ affine }) => (affine[0]?.length ?? 1) - 1),
  ),
  v.pipe(
    v.object({ type: v.literal("identity") }),
    v.transform(() => 0),
  ),
]);

/** Whether a transformation means the same whatever the axes at its ends are. */
export function isSelfContained(transformation: unknown): boolean {
  return stepsOf(transformation).every((step) => v.is(Rank, step));
}

function impliedRank(transformation: unknown): number | undefined {
  const ranks = stepsOf(transformation).map((step) => v.parse(v.fallback(Rank, 0), step));
  return ranks.find((rank) => rank > 0 && rank <= LIMITS.axes);
}

/** `inputs` and `outputs` are the names of the axes at its ends, where they are known. */
export async function mappingOf(
  transformation: unknown,
  setting: Omit<Setting, "inputs"> & Partial<Setting>,
): Promise<Mapping> {
  const inputs = setting.inputs ?? unnamed(impliedRank(transformation) ?? setting.outputs?.length ?? 2);
  try {
    return await buildWhole(transformation, { ...setting, inputs });
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const obstacle = { obstacle: error.message };
    return { forward: obstacle, backward: obstacle, fault: error.message };
  }
}
