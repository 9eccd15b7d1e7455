/** What is missing from a CZI file, or at odds in it. */

import { type Problem, warning } from "../../model/problem.ts";
import { count } from "../../model/text.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { namePlane, nameSome } from "../file/planes.ts";
import type { Metadata } from "./metadata.ts";
import { dimensionsOf } from "./mosaic.ts";
import type { Field } from "./scenes.ts";
import { type Contents, SUB_BLOCK_HEAD } from "./segments.ts";
import { RAW } from "./storage.ts";
import { byteCountOf, type SubBlock } from "./sub-block.ts";

const NOUNS: Record<string, string> = { c: "channel", z: "slice", t: "time point", s: "scene" };

/** The planes with a sub-block that cannot fit before the end of the file. */
function cutOff(file: ByteFile, scenes: Field[], { filePart }: Contents): string[] {
  const isCut = (block: SubBlock) =>
    block.filePart === filePart &&
    !file.holds(block.at, SUB_BLOCK_HEAD.least + (block.compression === RAW ? byteCountOf(block) : 1));
  const names = scenes.flatMap(({ name: scene, mosaic: { base, outer } }) =>
    base.filter(isCut).map(({ start }) => {
      const position = outer.map(({ name, start: first }) => (start[name] ?? first) - first);
      const plane = namePlane(outer, position) || "the only plane";
      return scenes.length > 1 ? `${plane} of ${scene}` : plane;
    }),
  );
  return [...new Set(names)];
}

/** As in "3 time points, not 10". */
function disagreements(scenes: Field[], metadata: Metadata): string[] {
  const found = [...dimensionsOf(scenes.flatMap(({ mosaic }) => mosaic.base)), { name: "s", size: scenes.length }];
  return found.flatMap(({ name, size }) => {
    const [noun, declared] = [NOUNS[name], metadata.size(name) || size];
    return noun && declared !== size ? `${count(size, noun)}, not ${declared}` : [];
  });
}

export function faultsOf(file: ByteFile, contents: Contents, scenes: Field[], metadata: Metadata): Problem[] {
  const { recovered, blocks, invalid } = contents;
  const sizes = disagreements(scenes, metadata).join(", and ");
  const lost = cutOff(file, scenes, contents);
  const faults: Problem[] = [];
  const report = (code: string, text: string) => faults.push(warning(code, `${file.name} ${text}.`));
  if (recovered) {
    const held = `It holds ${count(blocks.length, "sub-block")}${sizes && `, for ${sizes}`}`;
    report(
      "truncated",
      `is cut short or unfinished, and has lost its directory. ${held}; any that came later are missing`,
    );
  } else if (sizes) report("contradiction", `has pixels for ${sizes} as its metadata says. The pixels are believed`);
  if (lost.length > 0) report("truncated", `is cut short. Incomplete or missing: ${nameSome(lost)}`);
  if (invalid > 0)
    report("invalid-metadata", `has ${count(invalid, "sub-block")} of no possible size, left blank here`);
  return faults;
}
