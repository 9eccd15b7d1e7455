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

/** Protanopia and deuteranopia in linear RGB, after Machado, Oliveira and Fernandes (2009), and then normal sight. */
const SIGHTS = [
  [0.152286, 1.052583, -0.204868, 0.114503, 0.786281, 0.099216, -0.003882, -0.048116, 1.051998],
  [0.367322, 0.860646, -0.227968, 0.280085, 0.672501, 0.047413, -0.01182, 0.04294, 0.968881],
  [1, 0, 0, 0, 1, 0, 0, 0, 1],
];

function cielab(color, sight) {
  const times = (matrix, [r, g, b]) =>
    [0, 3, 6].map((i) => Math.min(1, Math.max(0, matrix[i] * r + matrix[i + 1] * g + matrix[i + 2] * b)));
  const linear = [1, 3, 5].map((i) => (Number.parseInt(color.slice(i, i + 2), 16) / 255) ** 2.2);
  const [x, y, z] = times([0.43, 0.38, 0.19, 0.213, 0.715, 0.072, 0.018, 0.109, 0.873], times(sight, linear)).map(
    Math.cbrt,
  );
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
}

test.each([[["a", "b", "c", "d"]], [["DAPI", "GFP", "c", "d"]], [["a", "b", "DAPI"]], [["phase", "b", "c"]]])(
  "the default colours of %j stay apart for colour-blind eyes",
  (names) => {
    const { channels } = channelsOf(
      "cyx",
      [names.length, 9, 9],
      "uint16",
      names.map((name) => ({ name })),
    );
    for (const sight of SIGHTS) {
      const seen = channels.map(({ color }) => cielab(color, sight));
      const distances = seen.flatMap((a, i) =>
        seen.slice(0, i).map((b) => Math.hypot(...a.map((part, k) => part - b[k]))),
      );
      expect(Math.min(...distances)).toBeGreaterThan(25);
    }
  },
);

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
