import fc from "fast-check";
import { expect, test } from "vitest";
import { writeImage } from "../../../scripts/zarr/write.ts";
import { openViewer } from "../../../test/viewer.ts";
import { dragVolume, turnBy } from "./orbit.ts";
import { anglesOf, rotationOf } from "./rotation.ts";
import { project, shotOf } from "./shot.ts";

const FRONT = { azimuth: 0, elevation: 0 };

/** 20 by 40 by 40 µm, so the diagonal of 60 µm has 10 pixels to each on a canvas of 800 by 600. */
async function open(volume, { unit = "micrometer", depth = 4, view = {} } = {}) {
  const files = new Map();
  const axes = [..."zyx"].map((name) => ({ name, type: "space", unit: name === "z" ? unit : "micrometer" }));
  await writeImage(files, "a.zarr", { axes, levels: [{ shape: [10, 40, 20], scale: [depth, 1, 1] }], value: () => 1 });
  return (await openViewer(files, "a.zarr", { mode: "volume", volume, ...view })).session;
}

const placeOf = (session, position) => project(shotOf(session.state), position).map((at) => Math.round(at) + 0);

test("from the front it lies as the plane does, with z leading away at its true length in any unit", async () => {
  for (const options of [{}, { unit: "nanometer", depth: 4000 }]) {
    const session = await open(FRONT, options);
    expect([placeOf(session, [0, 0, 0]), placeOf(session, [20, 40, 10])]).toEqual([
      [300, 100, -200],
      [500, 500, 200],
    ]);
    expect(shotOf(session.state).scale).toMatchObject({ magnification: 10, pixelSize: 1 });
  }
});

test("a plane that is mirrored in 2D is mirrored in 3D", async () => {
  const session = await open(FRONT, { view: { layout: { matrix: [-1, 0, 0, 1, 0, 0] } } });
  expect(placeOf(session, [0, 0, 0])).toEqual([500, 100, -200]);
});

test("the near side follows a drag, however the volume lies", async () => {
  const session = await open(FRONT);
  turnBy(session, { elevation: 90 });
  expect(placeOf(session, [10, 20, 0])).toEqual([400, 500, 0]);
  expect(placeOf(session, [10, 0, 5])).toEqual([400, 300, -200]);
  turnBy(session, { azimuth: 90 });
  expect(placeOf(session, [10, 0, 5])).toEqual([600, 300, 0]);
});

test("any rotation survives being stored as angles", () => {
  const angle = fc.oneof(fc.constantFrom(0, 90, -90, 180), fc.double({ min: -360, max: 360, noNaN: true }));
  const property = fc.property(fc.record({ azimuth: angle, elevation: angle, roll: angle }), (angles) => {
    const rotation = rotationOf(angles);
    const again = rotationOf(anglesOf(rotation)).flat();
    for (const [i, entry] of rotation.flat().entries()) expect(again[i]).toBeCloseTo(entry, 3);
  });
  fc.assert(property, { seed: 1 });
});

test("what is dragged or zoomed about stays under the pointer, and the volume cannot be lost", async () => {
  const session = await open({});
  const [x, y] = project(shotOf(session.state), [12, 25, 6]);
  dragVolume(session, [x, y], [x + 30, y - 20], 3);
  expect(placeOf(session, [12, 25, 6]).slice(0, 2)).toEqual([Math.round(x + 30), Math.round(y - 20)]);
  session.setView({ volume: FRONT });
  dragVolume(session, [0, 0], [9000, 0]);
  expect(placeOf(session, [0, 0, 0])[0]).toBe(400);
});
