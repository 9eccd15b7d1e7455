import { test as base } from "@playwright/test";
import { LOOPBACK_HOSTS } from "../../scripts/browser.ts";
import { builtSite, serve } from "../../scripts/serve.ts";
import { ViewerPage } from "../../scripts/viewer-page.ts";
import { type DataServer, startDataServer } from "./data-server.ts";
import { expect } from "./expect.ts";

export { expect };

/** The site is served below the root, so that an absolute address in the build fails every test. */
const SITE_PATH = "/tools/coverslip/";

export const test = base.extend<{ data: DataServer; viewer: ViewerPage }, { site: string }>({
  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern.
    async ({}, use) => {
      const server = await serve({ [SITE_PATH]: builtSite() });
      await use(server.origin + SITE_PATH);
      await server.close();
    },
    { scope: "worker" },
  ],

  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern.
  data: async ({}, use) => {
    const data = await startDataServer();
    await use(data);
    await data.close();
  },

  viewer: ({ page, site }, use) => use(new ViewerPage(page, site)),

  context: async ({ context }, use) => {
    const faults: string[] = [];
    context.on("weberror", (event) => faults.push(`Uncaught ${event.error().stack || event.error().message}`));
    context.on("request", (request) => {
      const { hostname } = new URL(request.url());
      if (hostname && !LOOPBACK_HOSTS.includes(hostname)) faults.push(`Request to another host: ${request.url()}`);
    });
    await use(context);
    expect(faults, "the page throws nothing and stays on this machine").toEqual([]);
  },
});
