import { expect, test } from "vitest";
import { listed, openStack } from "../../../test/annotations.ts";
import { followLink } from "../../../test/viewer.ts";
import { LIMITS } from "../../model/limits.ts";
import { decodeView } from "../links/fragment.ts";
import { cautionsFor } from "../links/reach.ts";
import { writeViewFile } from "../links/view-file.ts";
import { parseViewChange } from "../view.ts";
import { wholeView } from "../whole-view.ts";

const dot = (i) => ({ kind: "point", points: [[(i * 7.31) % 31, (i * i * 0.37) % 23]] });
const dots = (length) => ({ ...Array.from({ length }, (_, i) => dot(i)) });
const cautions = ({ session }) => cautionsFor(session).filter((text) => text.includes("annotations"));

test("annotations travel in the link and through the API, and hiding them keeps them", async () => {
  const viewer = await openStack({}, { annotations: { items: dots(3) } });
  viewer.session.setView(parseViewChange({ annotations: { visible: false } }));
  const again = await followLink(viewer.files, viewer.session.link);
  expect(wholeView(again.session).annotations).toEqual({ items: dots(3), visible: false });
  expect(cautions(viewer)).toEqual([]);
});

test("a long link is warned of, and one that cannot hold them says how many there were", async () => {
  const viewer = await openStack({}, { annotations: { items: dots(1000) } });
  expect(listed(await followLink(viewer.files, viewer.session.link))).toHaveLength(1000);
  expect(cautions(viewer)).toEqual([expect.stringContaining("may cut it short")]);
  viewer.session.setView({ annotations: { items: dots(20_000) }, index: { z: 4 } });
  expect(decodeView(viewer.session.link.split("#")[1]).change).toEqual({
    index: { z: 4 },
    annotations: { omitted: 20_000 },
  });
  expect(cautions(viewer)).toEqual([expect.stringContaining("Save them as GeoJSON")]);
});

test("the most that a saved View carries is within the limit of one", async () => {
  const ring = Array.from({ length: 29_990 }, (_, i) => [Math.PI * i, Math.E * i]);
  const shape = { kind: "polygon", points: ring.slice(0, 3), parts: [{ points: ring.slice(0, 3), holes: [ring] }] };
  const text = writeViewFile((await openStack({}, { annotations: { items: { 1: shape } } })).session);
  expect(text).toContain("holes");
  expect(text.length).toBeLessThan(LIMITS.viewBytes);
});

test("an annotation that a link gets wrong is left out alone, whereas the API refuses it", () => {
  const items = { 1: dot(1), 2: { ...dot(2), kind: "spline" }, 3: { ...dot(3), kind: "polygon" }, 4: dot(4) };
  const { change, problems } = decodeView(JSON.stringify({ annotations: { items } }));
  expect(change.annotations.items).toEqual({ 1: dot(1), 4: dot(4) });
  expect(problems).toHaveLength(1);
  expect(() => parseViewChange({ annotations: { items: { 3: items[3] } } })).toThrow("wrong number of points");
});
