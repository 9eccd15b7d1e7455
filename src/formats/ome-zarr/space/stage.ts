/** Places the images of a scene in one coordinate system, through the graph that the scene and its images form. */

import { warning } from "../../../model/problem.ts";
import type { Opened } from "../../../model/scene.ts";
import { failedAsAbsent } from "../../absence.ts";
import type { Pose } from "../context.ts";
import { type Edge, parseMultiscale } from "../multiscale.ts";
import type { System } from "../ome-axes.ts";
import type { Visit } from "../visit.ts";
import { linkOf, NO_ROUTE, routes } from "./graph.ts";
import { type ImageSpace, readImageSpace, systemNamed } from "./image-space.ts";
import { isSelfContained } from "./mapping.ts";
import { parametersAt } from "./parameters.ts";

/** A system of the scene itself, or one of the image at `path`; with no name, that image's intrinsic one. */
export type Anchor = { path: string; name?: string } | { path?: undefined; name: string };

export interface Script {
  systems: System[];
  edges: (Edge & { input: Anchor; output: Anchor })[];
  /** The first `multiscales` entry of an image, and the folder that its paths start from. */
  multiscaleAt(path: string): Promise<{ url: string; entry: unknown } | undefined>;
}

export interface Stage extends Pick<Opened, "systems"> {
  /** By path. Images that others are registered to come first, and so lie beneath them. */
  poses: Map<string, Pose>;
}

/**
 * The images whose own systems the graph needs. One that hangs from a system of the scene by a single plain
 * transformation, like a tile of a mosaic, is not among them: a scene of thousands opens with no further request.
 */
function imagesToRead({ edges }: Script): Set<string> {
  const [seen, needed] = [new Set<string>(), new Set<string>()];
  for (const { input, output, transformation } of edges) {
    const isPlain = (input.path === undefined || output.path === undefined) && isSelfContained(transformation);
    for (const { path } of [input, output]) {
      if (path !== undefined) (isPlain && !seen.has(path) ? seen : needed).add(path);
    }
  }
  return needed;
}

/** An image that cannot be read says so itself when it is opened, as it does its warnings. */
async function readSpaces(visit: Visit, script: Script): Promise<Map<string, ImageSpace>> {
  const spaceAt = async (path: string) => {
    const found = await script.multiscaleAt(path);
    if (!found) return undefined;
    return readImageSpace(parseMultiscale(found.entry, found.url, 0), parametersAt({ ...visit, url: found.url }), []);
  };
  const spaces = await Promise.all(
    [...imagesToRead(script)].map(async (path) => ({ path, space: await spaceAt(path).catch(failedAsAbsent) })),
  );
  return new Map(spaces.flatMap(({ path, space }) => (space ? [[path, space]] : [])));
}

export async function stage(visit: Visit, script: Script): Promise<Stage> {
  const spaces = await readSpaces(visit, script);
  const own = new Map(script.systems.map((system) => [system.name, system]));
  /** The system of each image that its pose starts from. */
  const entrances = new Map<string, { system: System; from?: string }>();
  const systemAt = ({ path, name }: Anchor): System => {
    if (path === undefined) {
      const system = own.get(name) ?? { name };
      own.set(name, system);
      return system;
    }
    const space = spaces.get(path);
    const entrance =
      entrances.get(path) ?? (space ? { system: space.intrinsic } : { system: { name: path }, from: name });
    entrances.set(path, entrance);
    if (!space) return entrance.system;
    const system = systemNamed(space, name);
    if (!system) visit.warnings.push(warning("transformation", `${path} has no coordinate system "${name}".`));
    return system ?? { name: path };
  };

  const read = parametersAt(visit);
  const outer = await Promise.all(
    script.edges.map((edge) => linkOf(systemAt(edge.input), systemAt(edge.output), edge, read)),
  );
  const fault = outer.find((link) => link.fault)?.fault;
  if (fault) visit.warnings.push(warning("transformation", `A transformation is broken: ${fault}.`));

  const inImages = [...spaces].flatMap(([path, { systems }]) =>
    systems.map((system): [string, System] => [`${system.name} (${path})`, system]),
  );
  const offered = own.size > 0 ? own : new Map(inImages);
  const inputs = new Set(outer.map(({ input }) => input));
  const outputs = outer.map(({ output }) => output);
  // With no system of its own, a scene is shown in the one that the others are registered to.
  const usual = script.systems[0] ?? outputs.find((system) => !inputs.has(system)) ?? outputs[0];
  const choices = [...offered];
  const [shown, system] = choices.find(([name]) => name === visit.system) ??
    choices.find(([, each]) => each === usual) ??
    choices[0] ?? ["scene", { name: "scene" }];

  const inward = routes([...outer, ...[...spaces.values()].flatMap(({ links }) => links)], "to", system);
  const moved = new Set(script.edges.map(({ input }) => input.path));
  const poses = [...entrances]
    .sort(([a], [b]) => Number(moved.has(a)) - Number(moved.has(b)))
    .map(([path, { system: entrance, from }]): [string, Pose] => {
      const { outcome } = inward.get(entrance) ?? { outcome: NO_ROUTE };
      return [path, { from, outcome, to: { name: shown, axes: system.axes } }];
    });
  return { poses: new Map(poses), systems: offered.size > 1 ? { names: [...offered.keys()], shown } : undefined };
}
