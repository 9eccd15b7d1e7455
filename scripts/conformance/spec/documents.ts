/** Opens one of the specification's documents, with arrays that fit it. */

import * as v from "valibot";
import { type JsonObject, lenient, lenientList, Text } from "../../../src/formats/json.ts";
import { omeAttributes } from "../../../src/formats/ome-zarr/classify.ts";
import { TestSite } from "../../../src/formats/test-site.ts";
import { toProblem } from "../../../src/model/problem.ts";
import { joinKey } from "../../zarr/files.ts";
import { writeArray, writeGroup, writeImage } from "../../zarr/write.ts";
import type { Case } from "./cases.ts";

const Axes = lenient(v.array(v.unknown()));
const Ends = lenientList(v.object({ output: lenient(v.object({ name: v.string() })) }));
const Multiscales = lenientList(
  v.object({
    axes: Axes,
    coordinateSystems: lenientList(v.object({ name: v.string(), axes: Axes })),
    datasets: lenientList(v.object({ path: Text, coordinateTransformations: Ends })),
  }),
);
const Fragment = v.object({
  coordinateSystems: v.array(v.unknown()),
  coordinateTransformations: v.tuple([v.object({ input: v.unknown() })]),
});

const PLAIN_IMAGE = { version: "0.2", datasets: [{ path: "0" }] };

/** Some cases are only a part of a document. */
function completed(attributes: JsonObject): JsonObject {
  const ome = omeAttributes(attributes);
  if (ome["image-label"] && !ome.multiscales) return { ...attributes, multiscales: [PLAIN_IMAGE] };
  if (ome.series) return { ...attributes, "bioformats2raw.layout": 3 };
  if (!v.is(Fragment, attributes)) return attributes;
  const level = { type: "identity", input: { path: "0" }, output: attributes.coordinateTransformations[0].input };
  return { multiscales: [{ ...attributes, datasets: [{ path: "0", coordinateTransformations: [level] }] }] };
}

async function furnish(site: TestSite, attributes: JsonObject): Promise<void> {
  const ome = omeAttributes(attributes);
  const format = attributes.ome ? 3 : 2;
  writeGroup(site.files, "case", format, attributes);
  for (const { axes, coordinateSystems, datasets } of v.parse(Multiscales, ome.multiscales)) {
    const intrinsic = datasets[0]?.coordinateTransformations[0]?.output?.name;
    const system = coordinateSystems.find(({ name }) => name === intrinsic) ?? coordinateSystems[0];
    const shape = Array<number>((system?.axes ?? axes)?.length || 2).fill(2);
    for (const { path } of datasets) {
      await writeArray(site.files, joinKey("case", path), {
        format,
        shape,
        chunks: shape,
        dtype: "uint8",
        value: () => 1,
      });
    }
  }
  if (!ome["bioformats2raw.layout"]) return;
  const version = format === 3 ? "0.5" : "0.4";
  await writeImage(site.files, "case/0", { version, axes: "yx", levels: [{ shape: [2, 2] }], value: () => 1 });
}

const FIELD_PATH = /\b(multiscales|omero|image-label|plate|well|scene|ome)(\[\d+\]|\.[a-zA-Z])/;

/** A line for each thing that is wrong. */
export async function checkCase({ verdict, attributes }: Case): Promise<string[]> {
  const site = new TestSite();
  await furnish(site, completed(attributes));
  try {
    const { warnings } = await site.open("case");
    return verdict === "invalid" && warnings.length === 0 ? ["it is invalid, but opens with no warning"] : [];
  } catch (error) {
    const { code, message } = toProblem(error);
    if (code === "internal") return [`it crashes: ${message}`];
    if (verdict !== "invalid") return [`it is refused: ${message}`];
    return FIELD_PATH.test(message) ? [] : [`it is refused without the path of a field: ${message}`];
  }
}
