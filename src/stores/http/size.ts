import { ViewerError } from "../../model/problem.ts";
import type { Client, HttpRequest } from "./client.ts";
import { StatusError } from "./errors.ts";
import type { Reply } from "./reply.ts";

interface Way {
  request: Pick<HttpRequest, "method" | "range">;
  sizeIn(reply: Reply): number | undefined;
}

const WAYS: Way[] = [
  // Some servers take a last byte of 0 for none, and send the whole file.
  { request: { range: "0-1" }, sizeIn: (reply) => (reply.isPartial ? reply.contentRange?.size : reply.contentLength) },
  { request: { method: "HEAD" }, sizeIn: (reply) => reply.contentLength },
  // The body is stopped as soon as its headers have come.
  { request: { range: "0-" }, sizeIn: (reply) => reply.contentLength },
];

/** Finds the sizes of files on one origin, first in the way that worked last. */
export class Sizes {
  readonly #client: Client;
  #ways = WAYS;

  constructor(client: Client) {
    this.#client = client;
  }

  /** Gives `undefined` for a file that is absent. */
  async of(url: string, signal: AbortSignal | undefined): Promise<number | "unknown" | undefined> {
    for (const way of this.#ways) {
      const size = await this.#ask(way, url, signal);
      if (size === "unknown") continue;
      if (size) this.#ways = [way, ...WAYS.filter((other) => other !== way)];
      return size;
    }
    return "unknown";
  }

  async #ask({ request, sizeIn }: Way, url: string, signal: AbortSignal | undefined) {
    // Only a GET is believed about a failure: a server or a signature may not allow HEAD.
    const isHead = request.method === "HEAD";
    try {
      const size = await this.#client.send({ url, signal, fresh: true, isProbe: isHead, ...request }, async (reply) => {
        if (reply.isPartial && reply.contentLength === 2) await reply.start(2);
        return sizeIn(reply) ?? "unknown";
      });
      return size ?? (isHead ? "unknown" : undefined);
    } catch (error) {
      if (error instanceof StatusError && error.status === 416) return request.range === "0-" ? 0 : "unknown";
      if (isHead && error instanceof ViewerError) return "unknown";
      throw error;
    }
  }
}
