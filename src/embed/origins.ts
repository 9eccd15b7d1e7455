/** Which pages may drive a framed viewer. Any other could read through it what only the user's network can reach. */

import * as v from "valibot";

const Config = v.object({ embedOrigins: v.optional(v.array(v.string()), []) });

export interface Admission {
  /** Origins, or "*" for all. */
  origins: string[];
  /** What is wrong with config.json, if it is there and cannot be used. */
  fault?: string;
}

/** Sandboxed and local pages all have the origin "null", so only "*" admits them. */
function originOf(entry: string): string[] {
  if (entry.trim() === "*") return ["*"];
  const origin = URL.canParse(entry) ? new URL(entry).origin : "null";
  return origin === "null" ? [] : [origin];
}

export function parseConfig(text: string): Admission {
  // Some hosts answer every unknown path with the page itself.
  if (/^\s*</.test(text)) return { origins: [] };
  const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(), Config), text);
  if (parsed.success) return { origins: parsed.output.embedOrigins.flatMap(originOf) };
  return { origins: [], fault: `Its config.json cannot be used (${parsed.issues[0].message}).` };
}

/** The file is looked for beside the page, whatever the page's address says. */
export async function readConfig(page: string): Promise<Admission> {
  try {
    const response = await fetch(new URL("config.json", page), { cache: "no-cache" });
    if (response.status >= 500) throw new Error(response.statusText);
    return response.ok ? parseConfig(await response.text()) : { origins: [] };
  } catch {
    return { origins: [], fault: "Its config.json could not be fetched." };
  }
}

/** Why an origin is not answered; `undefined` if it is. */
export function refusalOf(origin: string, { origins, fault }: Admission): string | undefined {
  if (origins.includes("*") || origins.includes(origin)) return undefined;
  const cure = `List it under "embedOrigins" in a config.json beside the viewer's index.html.`;
  return [`This viewer does not answer the origin ${origin}.`, fault, cure].filter(Boolean).join(" ");
}
