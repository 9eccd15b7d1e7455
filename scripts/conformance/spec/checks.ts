/** The checks of `<folder>/spec`. They need no browser. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import { filesUnder, readCases } from "./cases.ts";
import { checkCase } from "./documents.ts";
import { checkExample, checkPoints } from "./transformations.ts";

export interface SpecCheck {
  /** Its path from the folder, which patterns match. */
  name: string;
  /** Gives a line for each thing that is wrong. */
  run(): Promise<string[]>;
}

export function specChecks(folder: string): SpecCheck[] {
  const spec = join(folder, "spec");
  if (!existsSync(spec)) return [];
  const stores = filesUnder(spec).filter((path) => path.endsWith(".zarr") && !path.includes(".zarr/"));
  const each = (prefix: string, check: (store: string) => Promise<string[]>) =>
    stores.flatMap((name) => (name.startsWith(prefix) ? { name, run: () => check(join(spec, name)) } : []));
  return [
    ...readCases(spec).map((one) => ({ name: one.name, run: () => checkCase(one) })),
    ...each("rfc5-conformance/", checkPoints),
    ...each("rfc5-examples/", checkExample),
  ].map((check) => ({ ...check, name: `spec/${check.name}` }));
}
