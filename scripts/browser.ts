import { execFileSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { chromium, type LaunchOptions } from "@playwright/test";
import { packedBrowser } from "./packed-browser.ts";

export const LOOPBACK_HOSTS = ["127.0.0.1", "localhost"];

const ARGS = [
  // Software WebGL draws the same pixels on every machine, with or without a GPU.
  "--use-gl=angle",
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
  // Neither the page nor the browser itself can reach beyond this machine.
  "--disable-background-networking",
  "--no-proxy-server",
  `--host-resolver-rules=MAP * ~NOTFOUND, ${LOOPBACK_HOSTS.map((host) => `EXCLUDE ${host}`).join(", ")}`,
];

/** Playwright's options for the first browser to be had. Web security stays on, so that CORS mistakes show. */
export function launchOptions(): LaunchOptions {
  return { ...(chosenBrowser() ?? installedBrowser() ?? packedBrowser() ?? playwrightBrowser()), args: ARGS };
}

function chosenBrowser(): LaunchOptions | undefined {
  const executablePath = process.env.CHROME_PATH;
  if (!executablePath) return undefined;
  if (!existsSync(executablePath)) {
    throw new Error(`CHROME_PATH is ${executablePath}, which does not exist. Correct it, or unset it.`);
  }
  return { executablePath };
}

function installedBrowser(): LaunchOptions | undefined {
  const executablePath = usualPlaces().find((path) => existsSync(path) && starts(path));
  return executablePath ? { executablePath } : undefined;
}

function usualPlaces(): string[] {
  const { PATH = "", HOME = "", PROGRAMFILES, "PROGRAMFILES(X86)": PROGRAMFILES_X86, LOCALAPPDATA } = process.env;
  switch (process.platform) {
    case "darwin":
      return ["Google Chrome", "Chromium"].flatMap((name) =>
        ["/", HOME].map((root) => join(root, "Applications", `${name}.app`, "Contents", "MacOS", name)),
      );
    case "win32":
      return ["Google/Chrome", "Chromium"].flatMap((name) =>
        [PROGRAMFILES, PROGRAMFILES_X86, LOCALAPPDATA].flatMap((root) =>
          root ? [join(root, name, "Application", "chrome.exe")] : [],
        ),
      );
    default:
      return ["google-chrome", "google-chrome-stable", "chromium", "chromium-browser"].flatMap((name) =>
        PATH.split(delimiter).map((folder) => join(folder, name)),
      );
  }
}

/** Ubuntu's `chromium-browser` may be a stub that only asks for a snap. On Windows, `--version` opens a window. */
function starts(path: string): boolean {
  return process.platform !== "linux" || spawnSync(path, ["--version"], { timeout: 20_000 }).status === 0;
}

function playwrightBrowser(): LaunchOptions {
  const executablePath = chromium.executablePath();
  if (!existsSync(executablePath)) {
    const cli = createRequire(import.meta.url).resolve("@playwright/test/cli");
    execFileSync(process.execPath, [cli, "install", "--no-shell", "chromium"], { stdio: "inherit" });
  }
  return { executablePath };
}
