// npm runs this to pack the package, to install it from git, and after an install in a clone. So it may find no
// dependencies, and it runs often: it builds only what the package holds, and only if that is out of date.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const INPUTS = ["src", "scripts", "public", "index.html", "vite.config.ts", "package.json", "package-lock.json"];
const OUTPUTS = ["dist/index.html", "lib/cli/main.js"];

/** When anything at a path last changed; 0 if it is not there. */
function changed(path) {
  const found = statSync(join(ROOT, path), { throwIfNoEntry: false });
  const inside = found?.isDirectory() && path !== "public/samples" ? readdirSync(join(ROOT, path)) : [];
  return Math.max(found?.mtimeMs ?? 0, ...inside.map((name) => changed(`${path}/${name}`)));
}

// scripts/install.js installs on the way to something else, which does its own building.
if (!process.env.COVERSLIP_INSTALLING && Math.max(...INPUTS.map(changed)) > Math.min(...OUTPUTS.map(changed))) {
  // Standard output is left to `npm pack`, which names the tarball there.
  const { status } = spawnSync("npm run --silent --global=false bundle", { cwd: ROOT, shell: true, stdio: [0, 2, 2] });
  process.exitCode = status ?? 1;
}
