/** The data server, as the driver sees it. In a process of its own, it is never late because the driver is busy. */

import { fork } from "node:child_process";
import { fileURLToPath } from "node:url";
import * as v from "valibot";
import type { Dataset } from "../data/datasets.ts";

export const LATENCY_MS = 30;

const Exchange = v.object({
  method: v.string(),
  /** From the root of its dataset. */
  key: v.string(),
  range: v.optional(v.string()),
  start: v.number(),
  end: v.number(),
  /** Of the body. A request that is cancelled before its answer has none. */
  bytes: v.number(),
});
export type Exchange = v.InferOutput<typeof Exchange>;

const News = v.object({ origin: v.string(), open: v.number(), finished: v.array(Exchange) });
export type News = v.InferOutput<typeof News>;

export interface DataServer {
  urlOf(dataset: Dataset): string;
  /** How many requests are open, and those that have finished since the last call. */
  poll(): Promise<News>;
  close(): void;
}

export async function startDataServer(datasets: Dataset[]): Promise<DataServer> {
  const script = fileURLToPath(new URL("data-process.ts", import.meta.url));
  const child = fork(
    script,
    datasets.map(({ name }) => name),
  );
  const news = () =>
    new Promise<unknown>((resolve, reject) => {
      const onExit = () => reject(new Error("The data server has stopped."));
      child.once("exit", onExit).once("message", (message) => {
        child.off("exit", onExit);
        resolve(message);
      });
    }).then((message) => v.parse(News, message));

  const { origin } = await news();
  return {
    urlOf: ({ name }) => `${origin}/${name}.zarr`,
    poll() {
      child.send("report");
      return news();
    },
    close: () => child.disconnect(),
  };
}
