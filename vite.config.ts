import react from "@vitejs/plugin-react";
import { createLogger } from "vite";
import { defineConfig, type Plugin } from "vitest/config";
import { assemblyScript } from "./scripts/assemblyscript.ts";
import { licenses } from "./scripts/licenses/plugin.ts";
import { clients } from "./scripts/package/clients.ts";
import { trimBundle } from "./scripts/trim-bundle.ts";

/** Code comes only from the site itself; data may come from anywhere. Base UI and React set inline styles. */
const POLICY = [
  "default-src 'self'",
  "script-src 'self' 'wasm-unsafe-eval'",
  // A sandboxed frame has no origin of its own, and so starts its workers from a blob.
  "worker-src 'self' blob:",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "connect-src 'self' https: http: data: blob:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
];

/** Only the build gets it, since the development server injects scripts of its own. */
const contentSecurityPolicy: Plugin = {
  name: "content-security-policy",
  apply: "build",
  transformIndexHtml: (html) =>
    html.replace(
      "<title>",
      `<meta http-equiv="Content-Security-Policy" content="${POLICY.join("; ")}" />\n    <title>`,
    ),
};

/** Emscripten's loaders have a branch for Node, which a browser never takes. */
const logger = createLogger();
const { warn } = logger;
logger.warn = (message, options) => {
  if (!/externalized for browser compatibility, imported by "[^"]*node_modules/.test(message)) warn(message, options);
};

/** Advice for whoever tunes the build, which would bury the address that `npm start` prints. */
const rolldownOptions = { checks: { bundlerTimings: false, ineffectiveChunkOptimization: false } };

const notices = licenses();

export default defineConfig({
  // Relative addresses let the built site live under any path.
  base: "./",
  // Without this the development server answers an absent chunk with index.html.
  appType: "mpa",
  // Dependencies that the development server finds only once a worker runs would make it reload the page.
  optimizeDeps: { entries: ["index.html", "src/workers/*.worker.ts"] },
  customLogger: logger,
  plugins: [react(), assemblyScript, trimBundle, contentSecurityPolicy, clients, notices.emit],
  worker: { format: "es", plugins: () => [assemblyScript, notices.collect], rolldownOptions },
  build: { target: "es2022", chunkSizeWarningLimit: 800, rolldownOptions },
  test: { include: ["{src,scripts,bench}/**/*.test.ts"], testTimeout: 30_000 },
});
