import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { writeImage } from "../../../scripts/zarr/write.ts";
import { loaderOver, ORIGIN, storeOver } from "../../../test/viewer.ts";
import { facing } from "../../model/facing.ts";
import { rectAt } from "../../model/geometry.ts";
import { onPlane } from "../../model/image.ts";
import { planeAt } from "../../model/raster.ts";

/** Written by `fixtures/write_projections.py`. */
const NUMPY = JSON.parse(readFileSync(new URL("../../../fixtures/written/projections.json", import.meta.url), "utf8"));
const FACING = { z: ["x", "y"], y: ["x", "z"], x: ["y", "z"] };

async function open(files) {
  const store = storeOver(files);
  const loader = loaderOver(store);
  const { node } = await loader.call("open", { url: `${ORIGIN}a` }).result;
  const regionOf = (axis, mode, [from, to], step = [1, 1]) => {
    const image = facing(node.image, FACING[axis]);
    const [level] = image.levels;
    const plane = planeAt(image, level, {}, { axis: "zyx".indexOf(axis), mode, from, to });
    return { ...plane, rect: rectAt([0, 0], onPlane(image, level.shape)), step };
  };
  return { store, loader, regionOf };
}

const valuesOf = ({ data, base, gain }) => Array.from(data, (value: number) => base + gain * value);

function expectClose(found, expected, relative) {
  const scale = Math.max(...expected.filter(Number.isFinite).map(Math.abs));
  const snapped = found.map((value, i) => (Math.abs(value - expected[i]) <= relative * scale ? expected[i] : value));
  expect(snapped).toEqual(expected);
}

test.each(NUMPY.cases)(
  "projections of $dtype equal NumPy's along every axis",
  async ({ dtype, values, projections }) => {
    const parse = (text, type = dtype) => text.split(" ").map(type.endsWith("int64") ? BigInt : Number);
    const [stack, files] = [parse(values), new Map()];
    await writeImage(files, "a", {
      axes: "zyx",
      dtype,
      fill: NUMPY.fill,
      order: dtype.startsWith("int") ? "F" : "C",
      levels: [{ shape: NUMPY.shape, chunks: [3, 2, 3] }],
      value: ([z, y, x]) => stack[12 * z + 4 * y + x],
    });
    for (const path of files.keys()) if (path.startsWith("a/0/1/")) files.delete(path);
    const { loader, regionOf } = await open(files);

    for (const { axis, range, ...expected } of projections) {
      for (const mode of ["max", "min", "mean"]) {
        const region = regionOf(axis, mode, range);
        const { right: width, bottom: height } = region.rect;
        const pixels = await Promise.all(
          Array.from({ length: width * height }, (_, i) => {
            const index = region.index.with(region.plane[0], i % width).with(region.plane[1], Math.floor(i / width));
            return loader.call("pixel", { ...region, index }).result;
          }),
        );
        if (mode === "mean") expectClose(pixels.map(Number), parse(expected.mean, "float64"), 1e-14);
        else expect(pixels).toEqual(parse(expected[mode]));

        // A texture has the precision of float32, and infinities are not drawn.
        const finite = (list) => list.map((value) => (Number.isFinite(value) ? value : Number.NaN));
        const { raster } = await loader.call("tile", region).result;
        expectClose(finite(valuesOf(raster)), finite(parse(expected[mode], "float64")), 2e-7);
      }
    }
  },
);

async function ramp(depth) {
  const files = new Map();
  const levels = [{ shape: [depth, 4, 8], chunks: [1, 4, 4] }];
  await writeImage(files, "a", { axes: "zyx", levels, value: ([z]) => z });
  return files;
}

test("a chunk that fails leaves a hole in its own column, not a projection of the others", async () => {
  const files = await ramp(5);
  files.set("a/0/2/0/1", new Uint8Array(3));
  const { loader, regionOf } = await open(files);
  const { raster, failures } = await loader.call("tile", regionOf("z", "max", [0, 5])).result;
  expect(valuesOf(raster).slice(3, 5)).toEqual([4, Number.NaN]);
  expect(failures).toMatchObject([{ rect: { left: 4, right: 8 }, problem: { code: "corrupt-chunk" } }]);
});

test.each([1, 2])("a slow projection shows what it has so far, at a step of %i", async (step) => {
  const { store, loader, regionOf } = await open(await ramp(5));
  const release = store.hold(/\/0\/4\//);
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 3000));
  const partials = [];
  const { result } = loader.call("tile", regionOf("z", "mean", [0, 5], [step, step]), 0, (tile) => partials.push(tile));
  await vi.waitFor(() => expect(partials.at(-1)?.share).toBeCloseTo(0.8));
  expect(new Set(valuesOf(partials.at(-1).raster))).toEqual(new Set([1.5]));
  release();
  expect(new Set(valuesOf((await result).raster))).toEqual(new Set([2]));
  clock.mockRestore();
});

test("a projection that is cancelled reads no further", async () => {
  const { store, loader, regionOf } = await open(await ramp(200));
  const release = store.hold(/\/0\/\d/);
  const chunksRead = () => store.reads.filter((path) => /\/0\/\d/.test(path)).length;
  const call = loader.call("tile", regionOf("z", "max", [0, 200]));
  await vi.waitFor(() => expect(chunksRead()).toBeGreaterThan(0));
  call.cancel();
  await new Promise((resolve) => setTimeout(resolve, 100));
  release();
  await new Promise((resolve) => setTimeout(resolve, 50));
  expect(chunksRead()).toBeLessThanOrEqual(16);
});
