/** Writes lib/: what the package has besides the site. */

import { chmodSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "vite";
import { licenses } from "../licenses/plugin.ts";
import { CLIENTS } from "./clients.ts";
import { writeTypes } from "./types.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const LIB = join(ROOT, "lib");

rmSync(LIB, { recursive: true, force: true });
writeTypes([...CLIENTS.values()], join(LIB, "types"));
await build({
  root: ROOT,
  configFile: false,
  publicDir: false,
  logLevel: "warn",
  plugins: [licenses().emit],
  ssr: { noExternal: true },
  build: {
    ssr: "src/cli/main.ts",
    target: "node20",
    outDir: join(LIB, "cli"),
    emitAssets: true,
    rolldownOptions: { checks: { bundlerTimings: false }, output: { chunkFileNames: "[name].js" } },
  },
});
chmodSync(join(LIB, "cli", "main.js"), 0o755);
