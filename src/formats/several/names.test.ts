import { expect, test } from "vitest";
import { stacksAmong } from "./names.ts";
import { packUrls, urlAt } from "./packed-urls.ts";

const ROOT = "https://data.test/";

/** A stack as its axes and its files in order, and a lone file as its name. */
function sorted(names) {
  return stacksAmong(names.split(" ").map((name) => ROOT + name)).map((whole) =>
    (typeof whole === "string"
      ? whole
      : `${whole.axes.map(({ name }) => name).join("")}: ${whole.urls.join(" ")}`
    ).replaceAll(ROOT, ""),
  );
}

test.each([
  ["a_z10.tif a_z9.tif", "z: a_z9.tif a_z10.tif"],
  ["C2-cells.tif C1-cells.tif", "c: C1-cells.tif C2-cells.tif"],
  ["t1z1 t2z1 t1z2 t2z2", "tz: t1z1 t1z2 t2z1 t2z2"],
  ["imgZ1_ch00.png imgZ1_ch01.png imgZ2_ch00.png", "cz: imgZ1_ch00.png imgZ2_ch00.png imgZ1_ch01.png "],
  ["x_w2GFP_s1.TIF x_w1DAPI_s1.TIF", "c: x_w1DAPI_s1.TIF x_w2GFP_s1.TIF"],
  ["t0/a.tif t1/a.tif", "t: t0/a.tif t1/a.tif"],
  ["z1.tif?key=b z0.tif?key=a", "z: z0.tif?key=a z1.tif?key=b"],
  ["get?z=1 get?z=2", "z: get?z=1 get?z=2"],
])("%s are one image", (names, stack) => expect(sorted(names)).toEqual([stack]));

test.each([
  "test1.tif test2.tif",
  "spot_1.tif spot_2.tif",
  "001.png 002.png",
  "a_z1.tif b_z2.tif",
  "p_B03.tif p_C03.tif p_C04.tif",
  "r01c01-ch1.tiff r01c02-ch1.tiff",
  "a_z1.tif a_z01.tif",
])("%s stay apart", (names) => expect(sorted(names)).toEqual(names.split(" ")));

test("files that also differ by a position make a stack for each", () => {
  expect(sorted("s1_c1 s2_c1 s1_c2 s2_c2 map")).toEqual(["c: s1_c1 s1_c2", "c: s2_c1 s2_c2", "map"]);
});

test("packed addresses come back as they were", () => {
  const urls = ["h/z1.tif", "", "h/z11.tif", "h/z.tif"];
  expect(urls.map((_, place) => urlAt(packUrls(urls), place) ?? "")).toEqual(urls);
});
