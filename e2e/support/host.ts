/** A host page that frames the viewer, each on an origin of its own. */

import { readFileSync } from "node:fs";
import type { Locator, Page } from "@playwright/test";
import { decode } from "fast-png";
import { builtSite } from "../../scripts/serve.ts";
import type { DataServer } from "./data-server.ts";

/** Gives the address of the page. The client and the element lie beside it. */
export function publishHost(data: DataServer, body: string): string {
  const page = `<!doctype html><title>Host</title><link rel="icon" href="data:,"><body style="margin: 0">${body}`;
  data.intercept((path, _, response) => {
    if (path === "host.html") response.writeHead(200, { "Content-Type": "text/html" }).end(page);
    else if (path.endsWith(".js")) {
      response.writeHead(200, { "Content-Type": "text/javascript" }).end(readFileSync(`${builtSite()}/${path}`));
    } else return false;
    return true;
  });
  return data.url("host.html");
}

export async function allowOrigins(page: Page, embedOrigins: string[]): Promise<void> {
  await page
    .context()
    .route("**/config.json", (route) =>
      route.fulfill({ json: { embedOrigins }, headers: { "Access-Control-Allow-Origin": "*" } }),
    );
}

/** The colour on screen at a point of an element, given as shares of its size. */
export async function colorIn(element: Locator, [right, down] = [0.5, 0.4]): Promise<number[]> {
  const { width, height, channels, data } = decode(await element.screenshot());
  const at = (Math.floor(down * height) * width + Math.floor(right * width)) * channels;
  return [...data.subarray(at, at + 3)];
}
