import { readFileSync } from "node:fs";

/** The first block of code under a heading of docs/hosting.md, so that what is tested is what people copy. */
export function settingsUnder(heading: string): string {
  const page = readFileSync(new URL("../../docs/hosting.md", import.meta.url), "utf8");
  const section = page.split(/^## /m).find((text) => text.startsWith(heading));
  const block = section?.match(/```\w+\s([^`]+)```/)?.[1];
  if (!block) throw new Error(`docs/hosting.md has no settings under "${heading}".`);
  return block;
}
