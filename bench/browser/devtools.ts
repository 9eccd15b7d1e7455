/**
 * The DevTools protocol over the browser's pipe. Playwright's page object would watch the network, which costs
 * milliseconds of CPU for each request.
 */

import { EventEmitter } from "node:events";
import type { Readable, Writable } from "node:stream";
import * as v from "valibot";

const Message = v.object({
  id: v.optional(v.number()),
  result: v.optional(v.unknown()),
  error: v.optional(v.object({ message: v.string() })),
  method: v.optional(v.string()),
  params: v.optional(v.unknown()),
});

/** A page that has hung or crashed never answers. */
const ANSWER_TIMEOUT_MS = 60_000;

/** Emits each of the protocol's events under its name. */
export class DevTools extends EventEmitter {
  readonly #input: Writable;
  readonly #waiting = new Map<number, (result: unknown, error?: string) => void>();
  #lastId = 0;

  constructor(input: Writable, output: Readable) {
    super();
    this.#input = input;
    let unfinished = "";
    output.setEncoding("utf8").on("data", (text: string) => {
      const messages = (unfinished + text).split("\0");
      unfinished = messages.pop() ?? "";
      for (const message of messages) this.#receive(message);
    });
    const abandon = () => {
      for (const settle of this.#waiting.values()) settle(undefined, "the browser has closed");
    };
    output.on("close", abandon).on("error", abandon);
    input.on("error", abandon);
  }

  send(method: string, params: object = {}, sessionId?: string): Promise<unknown> {
    const id = ++this.#lastId;
    return new Promise((resolve, reject) => {
      const settle = (result: unknown, error?: string) => {
        clearTimeout(timer);
        this.#waiting.delete(id);
        if (error === undefined) resolve(result);
        else reject(new Error(`${method}: ${error}`));
      };
      const timer = setTimeout(settle, ANSWER_TIMEOUT_MS, undefined, "no answer");
      this.#waiting.set(id, settle);
      this.#input.write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
    });
  }

  #receive(text: string): void {
    const { id, result, error, method, params } = v.parse(Message, JSON.parse(text));
    if (id !== undefined) this.#waiting.get(id)?.(result, error?.message);
    else if (method) this.emit(method, params);
  }
}
