import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable, Writable } from "node:stream";
import { launchOptions } from "../../scripts/browser.ts";
import { DevTools } from "./devtools.ts";
import { type Sample, watchUsage } from "./usage.ts";

export interface Browser {
  devtools: DevTools;
  /** Grows for as long as the browser runs. */
  samples: Sample[];
  close(): Promise<void>;
}

const ARGS = [
  "--headless",
  "--remote-debugging-pipe",
  "--no-startup-window",
  // As under Playwright, which the browser tests use: the sandbox does not start in most containers.
  "--no-sandbox",
  "--disable-dev-shm-usage",
  // Nothing but the page takes CPU or memory.
  "--no-first-run",
  "--disable-breakpad",
  "--disable-component-update",
  "--disable-component-extensions-with-background-pages",
  "--disable-extensions",
  "--disable-field-trial-config",
  "--disable-sync",
  "--disable-features=Translate,OptimizationHints,MediaRouter,SpareRendererForSitePerProcess,WebUIOmniboxPopup,WebUIOmniboxAimPopup",
  "--password-store=basic",
  "--use-mock-keychain",
  // Colours on screen are the page's own, and text has no coloured fringes to be taken for data.
  "--force-color-profile=srgb",
  "--disable-lcd-text",
  "--hide-scrollbars",
];

let options: ReturnType<typeof launchOptions> | undefined;

/** Starts a browser with an empty profile. It leads a process group, by which its processes are found and ended. */
export async function launch(): Promise<Browser> {
  options ??= launchOptions();
  const { executablePath = "", args = [], env } = options;
  const profile = mkdtempSync(join(tmpdir(), "coverslip-bench-"));
  const child = spawn(executablePath, [...args, ...ARGS, `--user-data-dir=${profile}`], {
    env,
    detached: true,
    stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"],
  });
  await once(child, "spawn");
  const [{ pid }, [, , , input, output]] = [child, child.stdio];
  if (!pid || !(input instanceof Writable && output instanceof Readable)) throw new Error("The browser has no pipe.");

  const exited = once(child, "exit");
  const { samples, stop } = watchUsage(pid);
  return {
    devtools: new DevTools(input, output),
    samples,
    async close() {
      stop();
      const isRunning = child.exitCode === null && child.signalCode === null;
      if (isRunning) process.kill(process.platform === "win32" ? pid : -pid, "SIGKILL");
      await exited;
      rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
