import { expect, test } from "vitest";
import { findIn, outline, wordsOf } from "./outline.ts";

const XML = '<?xml version="1.0"?><A><Lens id="1"><Power>63</Power><Oil/></Lens><Laser><Power>2</Power></Laser></A>';

test("XML gets a line for each element, and other text keeps its lines", () => {
  expect(outline(XML).slice(1, 6)).toEqual(["<A>", ' <Lens id="1">', "  <Power>63</Power>", "  <Oil/>", " </Lens>"]);
  expect(outline("a < b\r\nc")).toEqual(["a < b", "c"]);
});

test("a match comes with the elements around it and inside it", () => {
  const find = (search) => findIn(outline(XML), wordsOf(search));
  expect(find(" 2 POWER")).toEqual({ matches: 1, lines: ["A › Laser", " <Power>2</Power>"] });
  expect(find("lens id").lines).toEqual(["A", ' <Lens id="1">', "  <Power>63</Power>", "  <Oil/>"]);
  expect(findIn(outline(`<A><B long="${"x".repeat(120)}" gain="7"/></A>`), ["gain"]).lines).toEqual([
    "A › B",
    ' gain="7"/>',
  ]);
  expect(find("water")).toEqual({ matches: 0, lines: [] });
});
