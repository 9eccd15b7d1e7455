import { createHash, randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, rename, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import type { Plugin } from "vite";

const SUFFIX = /\?wasm$/;
const OPTIONS = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--initialMemory", "1"];
const COMPILER = createRequire(import.meta.url).resolve("assemblyscript/package.json");
const CACHE = fileURLToPath(new URL("../node_modules/.cache/assemblyscript", import.meta.url));

/** Loading the compiler takes seconds, so what it writes is kept under a hash of all that goes into it. */
async function compile(entry: string, sources: string[]): Promise<Buffer> {
  const texts = await Promise.all([COMPILER, entry, ...sources].map((file) => readFile(file, "utf8")));
  const hash = createHash("sha256").update(JSON.stringify([OPTIONS, texts]));
  const cached = join(CACHE, `${hash.digest("hex")}.wasm`);
  return readFile(cached).catch(async () => {
    const { main } = await import("assemblyscript/asc");
    await mkdir(CACHE, { recursive: true });
    // Another build may be looking for the same file, and must not find half of it.
    const draft = join(CACHE, randomUUID());
    const { error, stderr } = await main([relative(".", entry), ...OPTIONS, "--outFile", draft], {
      writeFile: (_, binary) => writeFile(draft, binary),
    });
    if (error) throw new Error(`${entry} does not compile.\n${stderr}`, { cause: error });
    await rename(draft, cached);
    return readFile(cached);
  });
}

/** `import base64 from "./folder/index.ts?wasm"` gives the WebAssembly of the AssemblyScript in that folder. */
export const assemblyScript: Plugin = {
  name: "assemblyscript",
  enforce: "pre",
  load: {
    filter: { id: SUFFIX },
    async handler(id) {
      const entry = id.replace(SUFFIX, "");
      const sources = (await readdir(dirname(entry))).sort().map((name) => join(dirname(entry), name));
      for (const source of sources) this.addWatchFile(source);
      return `export default "${(await compile(entry, sources)).toString("base64")}";`;
    },
  },
};
