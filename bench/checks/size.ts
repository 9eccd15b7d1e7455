/** How much code is loaded before the first picture. */

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { gzipSync } from "node:zlib";
import * as v from "valibot";
import { SHARDED, SLIDE } from "../data/datasets.ts";
import { type Finding, kilobytes } from "../markdown.ts";
import { measureLoad } from "../measure.ts";
import { COVERSLIP, COVERSLIP_UI } from "../viewers.ts";
import { type Setup, withVisit } from "../visit.ts";
import { sceneOf } from "../workloads.ts";
import type { Check } from "./check.ts";

/** A file that several workers load counts once. */
function sizeOf(what: string, files: string[], most: number): Finding {
  const sizes = [...new Set(files)].map((file) => gzipSync(readFileSync(file)).length);
  if (sizes.length === 0) throw new Error(`no file was seen for the ${what}`);
  const value = sizes.reduce((sum, size) => sum + size, 0);
  return { what: `${what}, gzipped`, value, most, format: kilobytes, note: `files: ${sizes.length}` };
}

/** The code that was asked for before the first pixels, and the part of it that the page itself names. */
function codeOf(setup: Setup): Promise<{ all: string[]; entry: string[] }> {
  return withVisit(setup, async (visit) => {
    const { first } = await measureLoad(visit);
    const all = setup.site.served
      .filter(({ file, time }) => time >= visit.start && time <= visit.start + first && /\.(m?js|wasm)$/.test(file))
      .map(({ file }) => file);
    const scripts = v.parse(v.array(v.string()), await visit.tab.evaluate("[...document.scripts].map((s) => s.src)"));
    return { all, entry: all.filter((file) => scripts.some((url) => url.endsWith(`/${basename(file)}`))) };
  });
}

export const sizeCheck: Check = {
  name: "size",
  datasets: [SLIDE, SHARDED],
  async run(servers) {
    const findings: Finding[] = [];
    for (const [viewer, dataset] of [
      [COVERSLIP, SLIDE],
      [COVERSLIP, SHARDED],
      [COVERSLIP_UI, SLIDE],
    ] as const) {
      const { all, entry } = await codeOf({ ...servers, viewer, scene: sceneOf(dataset) });
      if (findings.length === 0) findings.push(sizeOf("entry script", entry, 20e3));
      findings.push(sizeOf(`${dataset.name}, ${viewer.name}: JavaScript and WASM up to the first pixels`, all, 600e3));
    }
    return findings;
  },
};
