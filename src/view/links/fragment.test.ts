import { deflateRawSync, inflateRawSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeView, encodeView } from "./fragment.ts";

const fragmentOf = (text, version = 1) => `v${version}.${deflateRawSync(text).toString("base64url")}`;
const number = fc.double({ noNaN: true, min: 1e-12, max: 1e12 });

test("a fragment is the View's JSON, deflated and in base64url", () => {
  const [, payload] = encodeView({ version: 1, index: { z: 12 } }).split("v1.");
  expect(inflateRawSync(Buffer.from(payload, "base64url")).toString()).toBe('{"index":{"z":12}}');
});

test("any View comes back from its fragment exactly", () => {
  const view = fc.record({
    index: fc.dictionary(fc.constantFrom("z", "t", "λ", "a b"), fc.nat(), { minKeys: 1 }),
    camera: fc.record({ center: fc.tuple(number, number), size: fc.tuple(number, number) }),
    channels: fc.array(fc.record({ visible: fc.boolean(), gamma: number }, { requiredKeys: [] })),
    layout: fc.record({ search: fc.string({ unit: "grapheme" }) }),
  });
  fc.assert(
    fc.property(view, (fields) => {
      expect(decodeView(encodeView({ version: 1, ...fields }))).toEqual({ change: fields, problems: [] });
    }),
    { seed: 4 },
  );
});

test("no text makes decoding throw", () => {
  const whole = encodeView({ version: 1, index: { z: 3 }, channels: [{ color: "#ff0000" }] });
  const damaged = fc.oneof(
    fc.string({ minLength: 1 }),
    fc.integer({ min: 1, max: whole.length - 3 }).map((length) => whole.slice(0, length)),
  );
  fc.assert(
    fc.property(damaged, (fragment) => {
      expect(decodeView(fragment).problems).toMatchObject([{ severity: "warning", code: "link" }]);
    }),
    { seed: 5 },
  );
});

test("a link from a newer version keeps what is understood", () => {
  const { change, problems } = decodeView(fragmentOf('{"index":{"z":4},"hologram":true,"camera":"near"}', 2));
  expect(change).toEqual({ index: { z: 4 } });
  expect(problems[0].message).toMatch(/newer version.*hologram.*camera/);
});

test("a fragment that unpacks past the limit is refused by name", () => {
  const { change, problems } = decodeView(fragmentOf(`{"index":{}${" ".repeat(5 * 2 ** 20)}}`));
  expect(change).toBeUndefined();
  expect(problems[0].message).toContain("4 MiB");
});

test("a setting that is not understood is left out alone", () => {
  const stored = {
    channels: [{ colormap: "future", gamma: 2 }, { window: [9, "x"] }],
    layout: { mode: "spiral", field: 1 },
  };
  const { change, problems } = decodeView(fragmentOf(JSON.stringify(stored), 2));
  expect(change).toEqual({ channels: [{ gamma: 2 }, {}], layout: { field: 1 } });
  expect(problems[0].message).toMatch(/channels.0.colormap.*channels.1.window.*layout.mode/);
});
