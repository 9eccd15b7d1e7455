import { setTimeout } from "node:timers/promises";
import type { Browser } from "@playwright/test";
import * as v from "valibot";
import { ViewerPage } from "../viewer-page.ts";
import { compareEntry, compareScreen, Description } from "./compare.ts";
import type { Entry } from "./expected.ts";

const TIME_LIMIT_SECONDS = 60;

export interface Visit {
  site: string;
  source: string;
  /** Where to save a picture of the page. */
  screenshot?: string;
}

/** Opens one entry in a page of its own, and returns a line for each thing that is wrong. */
export async function checkEntry(browser: Browser, entry: Entry, visit: Visit): Promise<string[]> {
  const page = await browser.newPage({ viewport: { width: 800, height: 600 } });
  const failures: string[] = [];
  page.on("pageerror", (error) => failures.push(`uncaught in the page: ${error.message}`));

  const viewer = new ViewerPage(page, visit.site);
  try {
    const mismatches = await Promise.race([inspect(viewer, entry, visit.source), timeLimit()]);
    failures.push(...mismatches);
  } catch (error) {
    failures.push(error instanceof Error ? error.message : String(error));
  }
  if (visit.screenshot) {
    await page.screenshot({ path: visit.screenshot }).catch((error) => failures.push(`no screenshot: ${error}`));
  }
  await page.close();
  return failures;
}

async function inspect(viewer: ViewerPage, entry: Entry, source: string): Promise<string[]> {
  await viewer.goto(source);
  const screen = await viewer.screen();
  const description = v.safeParse(Description, await viewer.call("describe"));
  if (!description.success) return [`describe gave a malformed answer:\n${v.summarize(description.issues)}`];
  const mismatches = await compareEntry(entry, description.output, (request) => viewer.call("readPixel", request));
  return [...mismatches, ...compareScreen(entry, screen)];
}

function timeLimit(): Promise<string[]> {
  return setTimeout(TIME_LIMIT_SECONDS * 1000, [`no answer within ${TIME_LIMIT_SECONDS} s`], { ref: false });
}
