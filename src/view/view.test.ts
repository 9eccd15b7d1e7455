import { expect, test } from "vitest";
import { DEFAULT_VIEW, mergeView, parseViewChange } from "./view.ts";

test("a change keeps the axes and the channel settings that it does not name", () => {
  const first = mergeView(
    DEFAULT_VIEW,
    parseViewChange({ index: { z: 1, t: 2 }, channels: [{ gamma: 2 }, { color: "F00" }] }),
  );
  expect(mergeView(first, parseViewChange({ index: { z: 5 }, channels: [null, { visible: false }] }))).toEqual({
    version: 1,
    index: { z: 5, t: 2 },
    channels: [{ gamma: 2 }, { color: "#ff0000", visible: false }],
  });
});

test.each([
  [{ channels: [{ window: [5, 5] }] }, "channels.0.window"],
  [{ camera: { center: [0, 0], size: [0, 1] } }, "camera.size.0"],
  [{ index: { z: "top" } }, "index.z"],
  [{ zoom: 2 }, "zoom"],
  [null, "must be an object"],
])("%j is refused with the field at fault", (change, named) => {
  expect(() => parseViewChange(change)).toThrow(named);
});
