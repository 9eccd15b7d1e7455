import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { everyWell, writePlate } from "../../../test/plates.ts";
import { openViewer, placeOf } from "../../../test/viewer.ts";
import { decodeView } from "../links/fragment.ts";
import { dropTable, filterByTable, isTableInLink } from "./plate-map-source.ts";

const WELLS = ["A/1", "A/2", "A/3"];
const bytesOf = (text) => new TextEncoder().encode(text);
const CSV = "Well;Compound;Dose\na01;DMSO;0\nA2;Drug;0,5\nA03;Drug;12,5\nH12;Drug;1\n";
const shownIn = (viewer) => WELLS.filter((well) => placeOf(viewer, well));

const files = new Map([["map.csv", bytesOf(CSV)]]);
await writePlate(
  files,
  "p",
  everyWell(1, 3, () => [{ value: 1 }]),
);
const reopen = ({ session }) => openViewer(files, "p", decodeView(new URL(session.link).hash.slice(1)).change);

test("a linked table filters the plate, and rows that match no well are named", async () => {
  const filters = [
    { column: "Compound", values: ["Drug"] },
    { column: "Dose", max: 1 },
  ];
  const viewer = await openViewer(files, "p", { table: { url: "map.csv", filters } });
  expect(shownIn(viewer)).toEqual(["A/2"]);
  expect(viewer.session.state.notices).toMatchObject([
    { severity: "warning", message: expect.stringContaining("H12") },
  ]);
});

test("a small dropped table travels in the link, with its filter", async () => {
  const viewer = await openViewer(files, "p");
  await dropTable(viewer.session, "map.csv", bytesOf(CSV));
  filterByTable(viewer.session, [{ column: "Dose", min: 0.5 }]);
  const other = await reopen(viewer);
  expect([shownIn(other), other.session.state.plateMap.matched]).toEqual([["A/2", "A/3"], 3]);
});

test("a large dropped table stays behind, which is said, but its filter travels", async () => {
  const noise = Array.from({ length: 300 }, (_, i) => createHash("sha256").update(String(i)).digest("hex")).join("");
  const viewer = await openViewer(files, "p");
  await dropTable(viewer.session, "big.csv", bytesOf(`Well,Hit,Note\nA1,no,${noise}\nA2,no,x\nA3,yes,x`));
  filterByTable(viewer.session, [{ column: "Hit", values: ["yes"] }]);
  expect(isTableInLink(viewer.session.state.view)).toBe(false);
  const other = await reopen(viewer);
  expect(shownIn(other)).toEqual(["A/3"]);
  expect(other.session.state.notices[0].message).toMatch(/big\.csv.*too large/);
});

test("a table that cannot be used says why, and the one before it stays", async () => {
  const { session } = await openViewer(files, "p", { table: { url: "map.csv" } });
  await dropTable(session, "other.csv", bytesOf("Name,Age\nAda,36\n"));
  expect(session.state.notices).toMatchObject([{ severity: "error", code: "plate-map" }]);
  expect(session.state.plateMap.matched).toBe(3);
});
