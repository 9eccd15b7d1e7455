import { fileURLToPath } from "node:url";
import { build, type Plugin } from "vite";

const source = (path: string) => fileURLToPath(new URL(`../../src/embed/${path}`, import.meta.url));

/** The scripts for host pages, by their names in the site. */
export const CLIENTS = new Map([
  ["embed.js", source("client.ts")],
  ["element.js", source("element.ts")],
]);

/** Each is built alone, so that it imports nothing and can be copied anywhere. */
async function bundle(entry: string): Promise<string> {
  const results = await build({
    configFile: false,
    logLevel: "warn",
    build: { lib: { entry, formats: ["es"] }, target: "es2022", minify: false, write: false },
  });
  const [result] = [results].flat();
  if (!result || !("output" in result) || result.output.length !== 1) throw new Error(`${entry} is not one file.`);
  return result.output[0].code;
}

/** Puts them beside index.html, in the build and on the development server. */
export const clients: Plugin = {
  name: "clients",
  resolveId: { filter: { id: /^\/\w+\.js$/ }, handler: (id) => CLIENTS.get(id.slice(1)) },
  async generateBundle() {
    for (const [fileName, entry] of CLIENTS) this.emitFile({ type: "asset", fileName, source: await bundle(entry) });
  },
};
