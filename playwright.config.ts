import { defineConfig } from "@playwright/test";
import { launchOptions } from "./scripts/browser.ts";

export default defineConfig({
  testDir: "e2e",
  testMatch: "*.spec.ts",
  // Software WebGL already keeps every core busy.
  workers: 1,
  retries: 0,
  // Generous, so that a busy machine is slow rather than red.
  timeout: 120_000,
  expect: { timeout: 15_000 },
  reporter: "list",
  use: {
    viewport: { width: 1000, height: 700 },
    launchOptions: launchOptions(),
    screenshot: "only-on-failure",
  },
});
