/** Calls between threads, with priorities, progress and cancellation. Both ends of the protocol are here. */

import { type Problem, toError, toProblem, ViewerError } from "../../model/problem.ts";
import type { Demand } from "../queue/demand.ts";

/** The functions that a worker offers. */
export type Service = Record<
  string,
  (input: never, demand: Demand, report: (partial: unknown) => void) => Promise<unknown>
>;

export type Input<S extends Service, K extends keyof S> = Parameters<S[K]>[0];
export type Output<S extends Service, K extends keyof S> = Awaited<ReturnType<S[K]>>;

type Request =
  | { type: "call"; id: number; method: string; input: unknown; priority: number }
  | { type: "prioritize"; id: number; priority: number }
  | { type: "cancel"; id: number };

type Reply = { id: number } & ({ type: "result" | "progress"; value: unknown } | { type: "failure"; problem: Problem });

type Greeting = { type: "alive"; lock: string };

/** The buffers near the top of a value. They move to the other thread instead of being copied. */
function buffersIn(value: unknown, depth: number): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return value.buffer instanceof ArrayBuffer ? [value.buffer] : [];
  if (depth === 0 || typeof value !== "object" || value === null || Array.isArray(value)) return [];
  return Object.values(value).flatMap((part) => buffersIn(part, depth - 1));
}

/** Answers calls in a worker. What a method returns or reports must own its buffers. */
export function serve(service: Service): void {
  const calls = new Map<number, { controller: AbortController; priority: number }>();
  const reply = (message: Reply) => self.postMessage(message, { transfer: buffersIn(message, 3) });

  async function answer({ id, method, input, priority }: Request & { type: "call" }): Promise<void> {
    const call = { controller: new AbortController(), priority };
    calls.set(id, call);
    try {
      const demand = { signal: call.controller.signal, priority: () => call.priority };
      const value = await service[method]?.(input as never, demand, (value) => reply({ type: "progress", id, value }));
      reply({ type: "result", id, value });
    } catch (error) {
      if (!call.controller.signal.aborted) reply({ type: "failure", id, problem: toProblem(error) });
    } finally {
      calls.delete(id);
    }
  }

  // The lock is held for as long as this worker lives, which is how its client learns of a silent death.
  const lock = `coverslip-worker-${Math.random()}`;
  navigator.locks
    ?.request(lock, () => new Promise(() => self.postMessage({ type: "alive", lock } satisfies Greeting)))
    .catch(() => {});

  self.onmessage = ({ data }: MessageEvent<Request[]>) => {
    for (const request of data) {
      const call = calls.get(request.id);
      if (request.type === "call") void answer(request);
      else if (request.type === "cancel") call?.controller.abort();
      else if (call) call.priority = request.priority;
    }
  };
}

export interface Call<T> {
  /** Never settles once the call is cancelled. */
  result: Promise<T>;
  prioritize(priority: number): void;
  cancel(): void;
}

interface Pending {
  /** Absent once its buffers have been handed over, after which it cannot be sent again. */
  request?: Request & { type: "call" };
  resolve(value: unknown): void;
  reject(error: Error): void;
  onProgress?(partial: unknown): void;
}

/** Workers that die this often in this time are being killed by the calls themselves, which then fail. */
const DEATHS = { most: 3, withinMs: 30_000 };

/** Calls a worker. One that dies is replaced, and its calls are made again. */
export class Client<S extends Service> {
  readonly #spawn: () => Worker;
  readonly #pending = new Map<number, Pending>();
  #worker: Worker | undefined;
  #outbox: Request[] = [];
  #nextId = 0;
  #deaths: number[] = [];

  constructor(spawn: () => Worker) {
    this.#spawn = spawn;
    this.#connect();
  }

  /** The calls under way. */
  get load(): number {
    return this.#pending.size;
  }

  /** The buffers at the top of `input` are handed over. */
  call<K extends keyof S & string>(
    method: K,
    input: Input<S, K>,
    priority = 0,
    onProgress?: (partial: Output<S, K>) => void,
  ): Call<Output<S, K>> {
    const id = this.#nextId++;
    const request = { type: "call" as const, id, method, input, priority };
    const result = new Promise<Output<S, K>>((resolve, reject) =>
      this.#pending.set(id, {
        resolve,
        reject,
        onProgress,
        request: buffersIn(input, 1).length > 0 ? undefined : request,
      }),
    );
    this.#send(request);
    return {
      result,
      prioritize: (next) => {
        if (next !== request.priority && this.#pending.has(id)) this.#send({ type: "prioritize", id, priority: next });
        request.priority = next;
      },
      cancel: () => {
        if (this.#pending.delete(id)) this.#send({ type: "cancel", id });
      },
    };
  }

  /** Requests made in one task travel together, so that the worker ranks them together. */
  #send(request: Request): void {
    if (this.#outbox.push(request) > 1) return;
    queueMicrotask(() => {
      const batch = this.#outbox;
      this.#outbox = [];
      const transfer = batch.flatMap((sent) => (sent.type === "call" ? buffersIn(sent.input, 1) : []));
      (this.#worker ?? this.#connect()).postMessage(batch, transfer);
    });
  }

  #connect(): Worker {
    const worker = this.#spawn();
    worker.onmessage = ({ data }: MessageEvent<Reply | Greeting>) => {
      if (data.type === "alive")
        return void navigator.locks.request(data.lock, () => this.#bury(worker, "it was ended"));
      const pending = this.#pending.get(data.id);
      if (data.type === "progress") return pending?.onProgress?.(data.value);
      this.#pending.delete(data.id);
      if (data.type === "failure") pending?.reject(toError(data.problem));
      else pending?.resolve(data.value);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      this.#bury(worker, event.message ?? "it did not load");
    };
    this.#worker = worker;
    return worker;
  }

  #bury(worker: Worker, cause: string): void {
    if (worker !== this.#worker) return;
    worker.terminate();
    this.#worker = undefined;
    this.#deaths = [...this.#deaths.filter((time) => performance.now() - time < DEATHS.withinMs), performance.now()];
    const error = new ViewerError("worker", `A background worker stopped (${cause}).`, {
      advice: "Try again, or reload the page.",
    });
    for (const [id, { request, reject }] of this.#pending) {
      if (request && this.#deaths.length <= DEATHS.most) this.#send(request);
      else {
        this.#pending.delete(id);
        reject(error);
      }
    }
  }
}
