import { describe, expect, test } from "vitest";
import { matchTable } from "./match.ts";

function table(text) {
  const [columns, ...rows] = text.split(" ").map((line) => line.split(","));
  return { columns, rows };
}

function wells(...paths) {
  return paths.map((path) => ({
    name: path.replace("/", ""),
    path,
    row: path.split("/")[0],
    column: path.split("/")[1],
  }));
}

describe("a plate", () => {
  const PLATE = wells("A/01", "A/02", "B/01", "B/02");

  test.each([
    ["Dose,Where 1,b2 2,A-1", [1]],
    ["Well r02c02 r01c01", [0]],
    ["Replicate,Column,Row 1,2.0,b 2,01,A", [2, 1]],
    ["Dose,Metadata_Row,Metadata_Col 1,2,2 2,1,1", [1, 2]],
    ["Rad,Kolonn,Dos B,2,1 A,1,2", [0, 1]],
  ])("finds its wells in %j", (text, keyColumns) => {
    expect(matchTable(table(text), PLATE)).toEqual({
      keyColumns,
      rowOf: [1, undefined, undefined, 0],
      unmatched: [],
      repeated: [],
    });
  });

  test("reports rows that match nothing, and those that come again", () => {
    expect(matchTable(table("Well,N A1,1 Z9,2 a01,3 ,4 A1,5"), PLATE)).toMatchObject({
      rowOf: [0, undefined, undefined, undefined],
      unmatched: ["Z9", "(blank)"],
      repeated: ["a01", "A1"],
    });
  });

  test("takes the column that matches most, and a heading only breaks a tie", () => {
    expect(matchTable(table("Well,Target A1,A1 A1,A2"), PLATE).keyColumns).toEqual([1]);
    expect(matchTable(table("Source,Well A2,A1 A1,A2"), PLATE).keyColumns).toEqual([1]);
  });

  test("does not prefer small integers that would match more wells", () => {
    expect(matchTable(table("Dose,Replicate,Well 1,1,B2 1,2,C3 2,1,C4"), PLATE).keyColumns).toEqual([2]);
    expect(matchTable(table("Row,Replicate,Column A,1,2 A,2,3 B,1,4"), PLATE).keyColumns).toEqual([0, 2]);
  });

  test.each(["Dose,Replicate 1,1 1,2 2,1", "Row,Dose A,1 A,2", "Well,Group,N H1,A,1 H2,A,2"])(
    "says what it looked for in %j",
    (text) => {
      expect(() => matchTable(table(text), PLATE)).toThrow(/column of wells such as "A01".*Row and Column/);
    },
  );

  test("keeps apart rows that differ only in case", () => {
    expect(matchTable(table("Well a1 A1"), wells("A/1", "a/1")).rowOf).toEqual([1, 0]);
  });

  test("may have rows and columns of any name", () => {
    expect(matchTable(table("Row,Column Top,Left"), wells("top/right", "top/left")).rowOf).toEqual([undefined, 0]);
  });
});

describe("a collection", () => {
  const SERIES = ["liver", "lung", "skin"].map((name, i) => ({ name, path: String(i) }));

  test("matches names and paths, whatever their case and Zarr ending", () => {
    const members = ["a.ome.zarr", "day1/b", "day2/c.zarr", "d"].map((path, i) => ({ name: `Slide${i}`, path }));
    expect(matchTable(table("N,X 1,slide3 2,C 3,Day1\\B.zarr/ 4,A"), members).rowOf).toEqual([3, 2, 1, 0]);
  });

  test("gives a row to every member of that name", () => {
    const members = ["day1/b", "day2/b"].map((path) => ({ name: "b", path }));
    expect(matchTable(table("Name b"), members).rowOf).toEqual([0, 0]);
  });

  test("takes numbers for paths only where they are not a quantity", () => {
    expect(matchTable(table("Dose,Series 0,2 1,0"), SERIES).rowOf).toEqual([1, undefined, 0]);
    expect(matchTable(table("Replicate,Organ 1,lung 2,heart"), SERIES).keyColumns).toEqual([1]);
    expect(() => matchTable(table("Dose,Organ 1,heart 2,brain"), SERIES)).toThrow(/names or paths such as "liver"/);
  });

  test("may have 100,000 members, all of one name", { timeout: 60_000 }, () => {
    const members = Array.from({ length: 100_000 }, (_, i) => ({ name: "scan", path: `s${i}` }));
    const rows = members.map(({ name, path }) => [name, path]).reverse();
    const { keyColumns, rowOf } = matchTable({ columns: ["Name", "Where"], rows }, members);
    expect([keyColumns, rowOf[0], rowOf.at(-1)]).toEqual([[1], 99_999, 0]);
  });
});
