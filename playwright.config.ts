import { defineConfig } from "@playwright/test";
import { launchOptions } from "./scripts/browser.ts";

export default defineConfig({
  testDir: "e2e",
  testMatch: "*.spec.ts",
  // Software WebGL already keeps every core busy.
  workers: 1,
  retries: 0,
  reporter: "list",
  use: {
    viewport: { width: 1000, height: 700 },
    launchOptions: launchOptions(),
    screenshot: "only-on-failure",
  },
});
