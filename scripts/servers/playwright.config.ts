import { defineConfig } from "@playwright/test";
import base from "../../playwright.config.ts";

export default defineConfig({
  ...base,
  testDir: ".",
  globalSetup: "./prepare.ts",
  use: { ...base.use, viewport: { width: 400, height: 300 } },
});
