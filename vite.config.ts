import react from "@vitejs/plugin-react";
import { defineConfig } from "vitest/config";

export default defineConfig({
  // Relative addresses let the built site live under any path.
  base: "./",
  // Without this the development server answers an absent chunk with index.html.
  appType: "mpa",
  plugins: [react()],
  worker: { format: "es" },
  build: { target: "es2022", chunkSizeWarningLimit: 1200 },
  test: { include: ["{src,scripts}/**/*.test.ts"], testTimeout: 30_000 },
});
