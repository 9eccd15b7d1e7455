import { describe, expect, test } from "vitest";
import { LIMITS } from "../../model/limits.ts";
import { parseTable } from "./csv.ts";

function parse(content, name = "map.csv") {
  const { columns, rows } = parseTable(Buffer.from(content), name);
  return [columns, ...rows].map((row) => row.join("|"));
}

describe("a list", () => {
  const TEXT = "Well,Compound,Dose (µM)\nA1,DMSO,0\nA2,Examplin,0.5\n";

  test.each([
    ["commas", TEXT],
    ["semicolons", TEXT.replaceAll(",", ";")],
    ["tabs", TEXT.replaceAll(",", "\t")],
    ["a declared separator", `sep=|\r\n${TEXT.replaceAll(",", "|")}`],
    ["CR", TEXT.replaceAll("\n", "\r")],
    ["mixed line ends", TEXT.replace("\n", "\r\n")],
    ["a byte-order mark", `\ufeff${TEXT}`],
    ["UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
    ["Windows-1252", Buffer.from(TEXT, "latin1")],
    ["a title", `Screen 4\n\n${TEXT}`],
    ["a padded title", `Screen 4,,\n,,\n${TEXT}`],
    ["a title as wide as the table", `Screen 4, plate 2, first run\n${TEXT}`],
    ["more notes than rows", `# one; two\n# three; four\nPlate,P1\nBy,me\nOn,Monday\n${TEXT}`],
    ["empty rows and columns", TEXT.replace(/^(.+)$/gm, ",$1,,\n,,,")],
    ["stray spaces", TEXT.replace(/[^,\n]+/g, " $&\u00a0")],
    ["spaces around quotes", TEXT.trim().replace(/[^,\n]+/g, ' "$&" ')],
    ["its header repeated", TEXT.replace("A2", "Well,Compound,Dose (µM)\nA2")],
    ["a closing Ctrl-Z", `${TEXT}\x1a`],
  ])("reads the same with %s", (_, content) => {
    expect(parse(content)).toEqual(["Well|Compound|Dose (µM)", "A1|DMSO|0", "A2|Examplin|0.5"]);
  });

  test.each([
    ["decimal commas do not split", "Run 1, a\nRun 1, b\nWell;Dose\nA1;0,5\nA2;1,5", ["Well|Dose", "A1|0,5", "A2|1,5"]],
    ["semicolons in cells do not split", "Well,Tags\nA1,a;b;c\nA2,d;e", ["Well|Tags", "A1|a;b;c", "A2|d;e"]],
    ["quotes hold anything", 'Well,Note\nA1,"a, ""b""\r\nc"\nA2,5" dish', ["Well|Note", 'A1|a, "b"\nc', 'A2|5" dish']],
    ["ragged rows are padded", "Well,N\nA1\nA2,1\nA3,2,x", ["Well|N|Column 3", "A1||", "A2|1|", "A3|2|x"]],
    ["headers are made distinct", ",N,N,N (2)\nA1,1,2,3", ["Column 1|N|N (3)|N (2)", "A1|1|2|3"]],
    ["the last header may be blank", "Name,N,\none,1,x1\ntwo,2,x2", ["Name|N|Column 3", "one|1|x1", "two|2|x2"]],
    ["a header may be numbers", "Well,1,2\nA1,5,6\nA2,7,8", ["Well|1|2", "A1|5|6", "A2|7|8"]],
    ["there may be no header", "A1,DMSO\nA2,none", ["Column 1|Column 2", "A1|DMSO", "A2|none"]],
    ["there may be one column", "Hits\nA1\nA2", ["Hits", "A1", "A2"]],
    ["a title may be above names", "Slides\n# a, b\nName,Stain\none,red", ["Name|Stain", "one|red"]],
    ["rows may count up", "Row,Column,Dose\nA,1,2\nB,1,2\nC,1,2", ["Row|Column|Dose", "A|1|2", "B|1|2", "C|1|2"]],
  ])("%s", (_, content, expected) => {
    expect(parse(content)).toEqual(expected);
  });
});

describe("a map laid out as the plate", () => {
  test("gives a row for each well that has a value", () => {
    expect(parse("<>,1,2,3\nA,x,,y\nB,z")).toEqual(["Well|Value", "A1|x", "A3|y", "B1|z"]);
  });

  test.each([
    ["above", "Drug;;\n;1;2\nA;x;y\nB;z;\n;;\nDose\n;1;2\nA;1;2\nB;0,5;"],
    ["in their corners", "Screen 4\nDrug;01;02\nA;x;y\nB;z\nDose;01;02\nA;1;2\nB;0,5"],
    ["and side by side", "Drug;;;;Dose\n;1;2;;;1;2\nA;x;y;;A;1;2\nB;z;;;B;0,5"],
  ])("gives a column for each block, titled %s", (_, content) => {
    expect(parse(content)).toEqual(["Well|Drug|Dose", "A1|x|1", "A2|y|2", "B1|z|0,5"]);
  });
});

test.each([
  ["nothing", "", /map.csv is empty/],
  ["only separators", "\ufeff,,\n\n", /is empty/],
  ["only a header", "Well,Dose\n", /no rows/],
  ["a workbook", "PK\x03\x04\x14\x00", /workbook.*Save As.*CSV/],
  ["a picture", [0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0], /binary.*CSV/],
  ["a web page", "\n<!DOCTYPE html><p>Sign in, please", /web page.*raw CSV/],
  ["an open quote", 'Well,Note\nA1,ok\nA2,"oops\nA3,ok', /Line 3 .*quotation mark/],
  ["too many cells", `${"x,".repeat(10_000)}\n${"one\n".repeat(6000)}`, /limit is 50,000,000 cells/],
])("a file of %s is refused with the cause", (_, content, message) => {
  expect(() => parse(content)).toThrow(message);
});

test("a file past the limit is refused", () => {
  expect(() => parseTable(new Uint8Array(LIMITS.metadataBytes + 1), "map.csv")).toThrow(/limit of 256 MiB/);
});
