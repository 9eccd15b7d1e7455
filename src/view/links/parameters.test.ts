import { expect, test } from "vitest";
import { addressWith, sourcesIn } from "./parameters.ts";

test("sources with any characters survive the address, and other parameters stay", () => {
  const sources = ["https://h/a b+c&d#e%20µ.zarr?sig=1&x=2", "s3://bucket/key"];
  const address = addressWith("https://viewer/app/?ui=minimal&source=old&viewState=1", sources, "v1.x");
  const url = new URL(address);
  expect([...url.searchParams]).toEqual([
    ["source", sources[0]],
    ["source", sources[1]],
    ["ui", "minimal"],
  ]);
  expect(url.hash).toBe("#v1.x");
  expect(sourcesIn(address)).toEqual(sources);
});

test.each([
  ["source=https://h/a.zarr?sig=1&expires=2&viewState={}&utm_source=mail", ["https://h/a.zarr?sig=1&expires=2"]],
  ["source=https://h/a.zarr&theme=dark", ["https://h/a.zarr"]],
  ["source=https://h/a.zarr#not-a-view", ["https://h/a.zarr"]],
  ["image_url=https://h/a,b.ome.tif", ["https://h/a,b.ome.tif"]],
  ["image_url=https://h/a.tif,https://h/b.tiff", ["https://h/a.tif", "https://h/b.tiff"]],
  ["image_url=https://h/a.tif&source=https://h/b.zarr", ["https://h/b.zarr"]],
])("the sources in ?%s", (query, sources) => {
  expect(sourcesIn(`https://viewer/?${query}`)).toEqual(sources);
});

test.each([
  ["as it stands", (source) => source],
  ["encoded", encodeURIComponent],
  ["with only what must be encoded", (source) => source.replace(/[%&+]/g, encodeURIComponent)],
])("a signature survives in a source that is given %s", (_, write) => {
  const source = "https://h/a.tif?X-Amz-Credential=K%2F2026&sig=a%2Bb+c%3D";
  expect(sourcesIn(`https://viewer/?source=${write(source)}&ui=none`)).toEqual([source]);
});
