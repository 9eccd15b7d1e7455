/** The RFC-5 cases: points that must land where each case says, and example stores that must open. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { System } from "../../../src/formats/ome-zarr/ome-axes.ts";
import { linkOf, routes } from "../../../src/formats/ome-zarr/space/graph.ts";
import { isMatrix } from "../../../src/formats/ome-zarr/space/mapping.ts";
import { transform } from "../../../src/formats/ome-zarr/space/matrix.ts";
import { Transformation } from "../../../src/formats/ome-zarr/transformations.ts";
import { ORIGIN, TestSite } from "../../../src/formats/test-site.ts";
import { physicalBounds } from "../../../src/model/image.ts";
import { filesUnder } from "./cases.ts";

const Scene = v.object({ coordinateSystems: v.array(System), coordinateTransformations: v.array(Transformation) });
const Document = v.object({ attributes: v.object({ ome: v.object({ scene: Scene }) }) });

const Points = v.object({ name: v.string(), coordinates: v.optional(v.array(v.array(v.number())), []) });
const Expected = v.object({
  should_error: v.boolean(),
  absolute_tolerance: v.number(),
  relative_tolerance: v.number(),
  source: Points,
  target: Points,
});

/** Enough of TOML for these files, whose values are JSON but for trailing commas. */
function parseToml(text: string): unknown {
  const root: Record<string, unknown> = {};
  let table = root;
  for (const statement of text.split(/^(?=\w+ =|\[\w+\]$)/m)) {
    const [, heading, key, value = ""] = /^(?:\[(\w+)\]|(\w+) =(.*))/s.exec(statement) ?? [];
    if (heading) root[heading] = table = {};
    if (key) table[key] = JSON.parse(value.replace(/,\s*\]/g, "]"));
  }
  return root;
}

export async function checkPoints(folder: string): Promise<string[]> {
  const text = (file: string) => readFileSync(join(folder, file), "utf8");
  const { source, target, ...expected } = v.parse(Expected, parseToml(text("conformance.toml")));
  const { scene } = v.parse(Document, JSON.parse(text("zarr.json"))).attributes.ome;
  const named = (name = ""): System => scene.coordinateSystems.find((system) => system.name === name) ?? { name };
  const noArrays = async () => ({ obstacle: "is not supplied" });
  const links = await Promise.all(
    scene.coordinateTransformations.map((transformation, i) => {
      const { input, output } = transformation;
      return linkOf(named(input?.name), named(output?.name), { transformation, field: `[${i}]` }, noArrays);
    }),
  );
  const matrix = routes(links, "from", named(source.name)).get(named(target.name))?.outcome;
  if (!matrix || !isMatrix(matrix)) return expected.should_error ? [] : [matrix?.obstacle ?? "there is no route"];
  if (expected.should_error) return ["there is a route, though there should be none"];
  return source.coordinates.flatMap((point, i) => {
    const [actual, wanted = []] = [transform(matrix, point), target.coordinates[i]];
    const isNear = (value: number, axis: number) =>
      Math.abs(value - (actual[axis] ?? Number.NaN)) <=
      expected.absolute_tolerance + expected.relative_tolerance * Math.abs(value);
    return wanted.length === actual.length && wanted.every(isNear)
      ? []
      : `[${point}]: expected [${wanted}], got [${actual}]`;
  });
}

/** Each image must have a place, and each system on offer must be shown or be explained by a warning. */
export async function checkExample(folder: string): Promise<string[]> {
  const site = new TestSite();
  for (const path of filesUnder(folder).filter((file) => file.endsWith("zarr.json"))) {
    site.files.set(`example/${path}`, readFileSync(join(folder, path)));
  }
  const failures = Object.entries(await site.images("example")).flatMap(([id, image]) => {
    const { left, top, right, bottom } = physicalBounds(image);
    return Number.isFinite(left + top + right + bottom) && left < right && top < bottom ? [] : `"${id}" has no extent`;
  });
  for (const system of (await site.open("example")).systems?.names ?? []) {
    const { systems, warnings } = await site.open({ url: `${ORIGIN}/example`, system });
    if (systems?.shown !== system && warnings.length === 0) failures.push(`"${system}" is passed over with no warning`);
  }
  return failures;
}
