import { expect, test } from "vitest";
import { scaleBar } from "./scale-bar.ts";

test.each([
  [1, 0.5, "micrometer", "50 µm", 100],
  [1 / 64, 0.25, "micrometer", "2 mm", 125],
  [100, 0.2, "micrometer", "200 nm", 100],
  [1, 1e-9, "meter", "100 nm", 100],
  [2, 7, undefined, "50 px", 100],
  [1, 3, "cubit", "500 cubit", 500 / 3],
])("at %d times, pixels of %d %s give a bar of %s", (magnification, size, unit, label, widthPx) => {
  expect(scaleBar(magnification, size, unit, 180)).toEqual({ label, widthPx: expect.closeTo(widthPx, 6) });
});
