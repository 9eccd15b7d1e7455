import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { brotliDecompressSync } from "node:zlib";
import type { LaunchOptions } from "@playwright/test";

const MODULES = fileURLToPath(new URL("../node_modules", import.meta.url));
const PACKAGE = join(MODULES, "@sparticuz", "chromium");

/**
 * The Chromium packed in @sparticuz/chromium, which needs no download and no system libraries but glibc.
 * Only the package's archives are used: its code unpacks the libraries on AWS alone, and turns web security off.
 */
export function packedBrowser(): LaunchOptions | undefined {
  if (process.platform !== "linux" || process.arch !== "x64" || !existsSync(PACKAGE)) return undefined;

  const { version } = JSON.parse(readFileSync(join(PACKAGE, "package.json"), "utf8"));
  const folder = join(MODULES, ".cache", `chromium-${version}`);
  if (!existsSync(folder)) unpack(folder);

  const libraries = [join(folder, "lib"), process.env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter);
  return {
    executablePath: join(folder, "chromium"),
    env: { ...process.env, LD_LIBRARY_PATH: libraries, FONTCONFIG_FILE: join(folder, "fontconfig.xml") },
  };
}

/** The folder appears only once it is complete, so an interrupted run leaves nothing that looks usable. */
function unpack(folder: string): void {
  mkdirSync(join(MODULES, ".cache"), { recursive: true });
  const draft = mkdtempSync(`${folder}-`);
  const read = (name: string) => brotliDecompressSync(readFileSync(join(PACKAGE, "bin", name)));
  try {
    writeFileSync(join(draft, "chromium"), read("chromium.br"), { mode: 0o755 });
    for (const archive of ["al2023.tar.br", "swiftshader.tar.br", "fonts.tar.br"]) {
      execFileSync("tar", ["-xf", "-", "--no-same-owner", "-C", draft], { input: read(archive) });
    }
    writeFileSync(join(draft, "fontconfig.xml"), FONT_CONFIG);
    renameSync(draft, folder);
  } catch (error) {
    // Another process may have finished first.
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

/** The package's own configuration looks for its fonts at fixed paths. */
const FONT_CONFIG = `<fontconfig>
  <dir prefix="relative">fonts</dir>
  <cachedir prefix="xdg">fontconfig</cachedir>
</fontconfig>
`;
