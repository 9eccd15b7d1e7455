import { ViewerError } from "../../model/problem.ts";
import type { Access } from "../store.ts";
import { diagnose, pageOrigin } from "./diagnose.ts";
import * as errors from "./errors.ts";
import { explanationIn } from "./explanation.ts";
import { Reply } from "./reply.ts";
import { backOff, type Timing } from "./timing.ts";
import { type Pulse, Watchdog } from "./watchdog.ts";

export interface HttpRequest {
  url: string;
  method?: "HEAD";
  /** What follows "bytes=" in the Range header. */
  range?: string;
  /** Goes to the server, whatever the browser's cache holds. */
  fresh?: boolean;
  /** A refusal is an ordinary answer to this request, and someone is waiting to hear it. */
  isProbe?: boolean;
  signal?: AbortSignal | undefined;
}

interface Failure {
  error: ViewerError;
  /** How many retries a failure of this kind is worth. */
  retries: number;
  retryAfter?: string | undefined;
}

const RETRIES = 4;
const REFUSAL_BYTES = 65_536;

function isPassing(status: number): boolean {
  return status === 408 || status === 429 || (status >= 500 && status !== 501 && status !== 505);
}

function initFor({ cookies, headers = {} }: Partial<Access>): RequestInit {
  for (const [name, value] of Object.entries(headers)) {
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name) || !/^[\t -~]*$/.test(value.trim())) throw errors.badHeader(name);
  }
  // Browsers drop Authorization on a redirect to another origin, but nothing else, and hide where a redirect leads.
  const isSticky = cookies || Object.keys(headers).some((name) => name.toLowerCase() !== "authorization");
  return { headers, credentials: cookies ? "include" : "same-origin", redirect: isSticky ? "manual" : "follow" };
}

/** Requests to one origin: sent with its access settings, and tried again where that may help. */
export class Client {
  readonly timing: Timing;
  readonly #init: RequestInit;
  readonly #pulse: Pulse = { at: 0 };
  #hasAnswered = false;

  constructor(access: Partial<Access>, timing: Timing) {
    this.#init = initFor(access);
    this.timing = timing;
  }

  /** Whether a plain range goes without the CORS preflight that a suffix range would need. */
  sparesPreflights(url: string): boolean {
    const page = pageOrigin();
    return page !== "" && page !== new URL(url).origin && Object.keys(this.#init.headers ?? {}).length === 0;
  }

  /** Gives `undefined` for an absent file. `use` gets a successful reply, and another if the body of that one fails. */
  async send<T>(request: HttpRequest, use: (reply: Reply) => T | Promise<T>): Promise<T | undefined> {
    const { signal } = request;
    for (let retries = 0, stalls = 0; ; retries++) {
      signal?.throwIfAborted();
      const watchdog = new Watchdog(this.#pulse, this.timing.stallMs * 2 ** stalls, signal);
      const outcome = await this.#try(request, watchdog, use).finally(() => watchdog.stop());
      if ("value" in outcome) return outcome.value;
      signal?.throwIfAborted();
      if (watchdog.hasStalled) {
        if (++stalls > 1) throw errors.stalled(request.url);
      } else if (retries >= outcome.retries) {
        throw outcome.error;
      } else {
        await backOff(this.timing, outcome.retries > RETRIES ? 0 : retries, outcome.retryAfter, signal);
      }
    }
  }

  async #try<T>(
    request: HttpRequest,
    { signal, progress }: Watchdog,
    use: (reply: Reply) => T | Promise<T>,
  ): Promise<{ value: T | undefined } | Failure> {
    const { url, method, range, fresh } = request;
    const init: RequestInit = { ...this.#init, method, signal };
    if (range) init.headers = { ...init.headers, Range: `bytes=${range}` };
    // Chromium's cache lets one request at a time through for each URL, which would queue the ranges of a shard.
    if (range || fresh) init.cache = "no-store";

    let response: Response;
    try {
      // An idle connection may have been closed from the other end, which a second one mends at once.
      response = await fetch(url, init).catch(() => fetch(url, init));
    } catch (cause) {
      return this.#explainSilence(request, init, cause);
    }
    progress();
    this.#hasAnswered = true;

    const { ok, status, type, headers } = response;
    const reply = new Reply(response, progress);
    let refusal: Uint8Array | undefined;
    try {
      if (ok) return { value: await use(reply) };
      // Reading the short body of a refusal keeps the connection open for the next request.
      refusal = await reply.whole(REFUSAL_BYTES).catch(() => undefined);
    } catch (cause) {
      if (cause instanceof ViewerError) throw cause;
      return { error: errors.cutOff(url, cause), retries: RETRIES };
    } finally {
      reply.close();
    }
    if (status === 404 || status === 410) return { value: undefined };
    const isRedirect = type === "opaqueredirect" || (init.redirect === "manual" && status < 400);
    if (isRedirect) throw errors.redirected(url);
    const explanation = explanationIn(headers, refusal);
    const [error, retry] = [errors.explainStatus(url, status, explanation), explanation?.retry];
    if (!isPassing(status) || retry === false) throw error;
    const retryAfter = headers.get("Retry-After") ?? undefined;
    return { error, retries: retry ? Infinity : RETRIES, retryAfter };
  }

  async #explainSilence({ url, isProbe }: HttpRequest, init: RequestInit, cause: unknown): Promise<Failure> {
    switch (await diagnose(url, init)) {
      case "mixed-content":
        return { error: errors.mixedContent(url), retries: 0 };
      case "offline":
        return { error: errors.offline(url), retries: 0 };
      case "dropped":
        return { error: errors.cutOff(url, cause), retries: RETRIES };
      case "unreachable":
        return { error: errors.unreachable(url, cause), retries: this.#hasAnswered ? RETRIES : 1 };
      case "cors":
        // A gateway's own 429 or 503 has no CORS headers either.
        return { error: errors.corsRefused(url, pageOrigin(), init), retries: this.#hasAnswered && !isProbe ? 2 : 0 };
    }
  }
}
