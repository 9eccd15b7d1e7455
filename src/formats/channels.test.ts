import { expect, test } from "vitest";
import { completeAxes } from "./axes.ts";
import { describeChannels } from "./channels.ts";

function channelsOf(names, shape, dtype = "uint16", declared = []) {
  const axes = completeAxes([...names].map((name) => ({ name })));
  const plane = [names.indexOf("x"), names.indexOf("y")];
  return describeChannels({ axes, plane, levels: [{ shape, dtype }] }, declared);
}

const shown = ({ channels }) => channels.filter(({ visible }) => visible).length;

test("an image without a channel axis has one white channel", () => {
  expect(channelsOf("zyx", [3, 9, 9])).toMatchObject({
    rgb: false,
    channels: [{ color: "#ffffff", at: {}, visible: true }],
  });
});

test("default colours differ from each other and from those that the file gives", () => {
  const { channels } = channelsOf("cyx", [6, 9, 9], "uint16", [{}, { color: "#00ff00" }, { name: "DAPI" }]);
  expect(new Set(channels.map(({ color }) => color)).size).toBe(6);
  expect(channels[2].color).toBe("#0088ff");
});

test("all of a few channels are shown, but only four of many", () => {
  expect([shown(channelsOf("cyx", [5, 9, 9])), shown(channelsOf("cyx", [60, 9, 9]))]).toEqual([5, 4]);
});

test("a file that turns every channel off still shows one", () => {
  expect(shown(channelsOf("cyx", [2, 9, 9], "uint8", [{ visible: false }, { visible: false }]))).toBe(1);
});

test("interleaved bytes are a photograph at full scale, with alpha hidden", () => {
  expect(channelsOf("yxc", [9, 9, 4], "uint8")).toMatchObject({
    rgb: true,
    channels: [{ color: "#ff0000", low: 0, high: 255 }, { color: "#00ff00" }, { color: "#0000ff" }, { visible: false }],
  });
});

const named = (...names) => names.map((name) => ({ name }));

test.each([
  ["three planes of bytes", true, "cyx", [3, 9, 9], "uint8", []],
  ["samples behind a channel axis of one", true, "cyxs", [1, 9, 9, 3], "uint16", []],
  ["channels named red, green and blue", true, "cyx", [3, 9, 9], "uint16", named("Red", "Green", "Blue")],
  ["three planes of 16 bits", false, "cyx", [3, 9, 9], "uint16", []],
  ["three z planes", false, "zyx", [3, 9, 9], "uint8", []],
  ["three named stains", false, "cyx", [3, 9, 9], "uint8", named("DAPI", "actin", "tubulin")],
])("%s: a photograph is %s", (_, rgb, ...image) => {
  expect(channelsOf(...image).rgb).toBe(rgb);
});

test("an absurd number of channels is refused", () => {
  expect(() => channelsOf("cyx", [1e9, 9, 9])).toThrow("limit");
});
