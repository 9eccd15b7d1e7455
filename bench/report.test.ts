import { expect, test } from "vitest";
import { targetFindings } from "./report.ts";

function series(viewer, ...finals) {
  const runs = finals.map((final) => (final ? { final, first: 1, longestTask: 0 } : { failure: "timed out" }));
  return { viewer, isPeer: viewer !== "ours", runs };
}

const resultOf = (name, target, ...all) => ({ workload: { name, target }, series: all });

test("our median is set against the best peer's, and a peer that always fails is no rival", () => {
  const all = [series("ours", 9, 1, 2), series("slow", 20), series("fast", 3, undefined, 5), series("bad", undefined)];
  expect(targetFindings([resultOf("slide", { final: 0.8 }, ...all)])[0]).toMatchObject({ value: 0.5, most: 0.8 });
});

test("one failure of ours misses the target, however fast the other runs", () => {
  const result = resultOf("slide", { final: 0.8 }, series("ours", 1, undefined, 1), series("peer", 9));
  expect(targetFindings([result])).toMatchObject([{ value: 1, most: 0, note: "1 of 3 failed: timed out" }]);
});

test("a target over another workload is set against our own time there", () => {
  const small = resultOf("small", { final: 0.5 }, series("ours", 2), series("peer", 1));
  const large = resultOf("large", { final: 4.4, over: "small" }, series("ours", 7), series("peer", 70));
  expect(targetFindings([small, large]).find(({ most }) => most === 4.4)?.value).toBe(3.5);
});
