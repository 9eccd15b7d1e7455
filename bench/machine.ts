import { availableParallelism, cpus, totalmem, type } from "node:os";
import * as v from "valibot";
import { launch } from "./browser/launch.ts";
import { SCREEN } from "./screen/picture.ts";
import { LATENCY_MS } from "./servers/data.ts";

/** The conditions that figures hold for, as a sentence or two. */
export async function describeMachine(): Promise<string> {
  const browser = await launch();
  const version = await browser.devtools.send("Browser.getVersion").finally(browser.close);
  const { product } = v.parse(v.object({ product: v.string() }), version);
  return [
    `${availableParallelism()} cores of ${cpus()[0]?.model}, ${(totalmem() / 2 ** 30).toFixed(0)} GiB, ${type()}.`,
    `${product} at ${SCREEN.width} x ${SCREEN.height}, with WebGL in software.`,
    `Synthetic data over HTTP/1.1, with ${LATENCY_MS} ms added to each request.`,
  ].join(" ");
}
