/** Other programs read the exports. This runs only where EXPORT_PYTHON names a Python that has requirements.txt. */

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { EXPORTS, expectedValues, exportOf } from "../../test/exports.ts";

const python = process.env.EXPORT_PYTHON;

describe.skipIf(!python)("Python", () => {
  let findings: object[];

  beforeAll(async () => {
    const folder = mkdtempSync(join(tmpdir(), "coverslip-exports-"));
    const paths = EXPORTS.map(({ ending }, i) => join(folder, `${i}${ending}`));
    for (const [i, each] of EXPORTS.entries()) writeFileSync(paths[i], await exportOf(each));
    findings = JSON.parse(
      execFileSync(python, [join(import.meta.dirname, "read_back.py"), ...paths], { stdio: "pipe" }),
    );
    return () => rmSync(folder, { recursive: true });
  }, 180_000);

  test.for(EXPORTS.map((each, position) => ({ ...each, position })))("reads $name from $format", (each) => {
    const axes = Object.entries(each.expected);
    const calibration = (field) =>
      Object.fromEntries(axes.flatMap(([name, axis]) => (axis.unit ? [[name, axis[field]]] : [])));
    const common = {
      sizes: axes.map(([name, { size }]) => [name, size]),
      dtype: each.dtype,
      digest: createHash("sha256")
        .update(new Uint8Array(expectedValues(each).buffer))
        .digest("hex"),
      steps: calibration("step"),
      ...(each.channels && { names: each.channels.map(([name]) => name) }),
    };
    const { BioIO, ...others } = findings[each.position];
    expect(Object.values(others)).toMatchObject([
      {
        ...common,
        levels: each.levels,
        units: calibration("unit"),
        origins: calibration("origin"),
        ...(each.channels && { colors: each.channels.map(([, color]) => color) }),
      },
    ]);
    // BioIO takes no axis whose name is longer than a letter, and no time step from a TIFF.
    if (each.format === "ome-tiff") delete common.steps.t;
    if (axes.every(([name]) => name.length === 1)) expect(BioIO).toMatchObject(common);
  });
});
