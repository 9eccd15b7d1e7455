// Runs before any dependency exists, and on any Node old enough to need the message below.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

const ROOT = new URL("..", import.meta.url);

function checkNode() {
  const [major, minor] = process.versions.node.split(".").map(Number);
  if (major > 20 || (major === 20 && minor >= 19)) return;
  console.error(`Coverslip needs Node 20.19 or later, and this is ${process.version}. See https://nodejs.org/.`);
  process.exit(1);
}

function readPackages(lockfile) {
  return JSON.parse(readFileSync(new URL(lockfile, ROOT), "utf8")).packages;
}

/** npm ends every install by recording what it installed, so one made by the user counts too. */
function installedPackages() {
  try {
    return readPackages("node_modules/.package-lock.json");
  } catch {
    return {};
  }
}

function isFresh() {
  const installed = installedPackages();
  return Object.entries(readPackages("package-lock.json")).every(([path, wanted]) => {
    if (path === "") return true;
    // Optional packages are mostly binaries for other platforms.
    return path in installed ? installed[path].version === wanted.version : wanted.optional;
  });
}

function install() {
  console.log("Installing dependencies...");
  // The flags of the npm command that started this one, such as `pack --dry-run`, are passed down to it.
  const command = "npm ci --include=dev --dry-run=false";
  const env = { ...process.env, COVERSLIP_INSTALLING: "1" };
  // On Windows npm is a batch file, which only a shell can start.
  const { status } = spawnSync(command, { cwd: ROOT, env, shell: true, stdio: "inherit" });
  if (status === 0) return;
  console.error("The dependencies could not be installed. Run `npm ci --include=dev` to see why.");
  process.exit(1);
}

checkNode();
if (!isFresh()) install();
