/** The WebAssembly of other projects: fetched and compiled once, and started afresh after any failure. */

import { messageOf } from "../../model/problem.ts";
import { damaged } from "../codec.ts";

/** Runs `work` on a sound instance. What it throws is told as damage in the stream. */
export type Use<Library> = <Result>(work: (library: Library) => Result) => Promise<Result>;

/** A trap or an exception leaves the heap and the stack in any state, so no later stream may meet that instance. */
export function renewing<Library>(start: () => Promise<Library>): Use<Library> {
  let current: Promise<Library> | undefined;
  const use: Use<Library> = async (work) => {
    current ??= start();
    const awaited = current;
    const library = await awaited.catch((cause: unknown) => {
      if (current === awaited) current = undefined;
      throw new Error(`its decoder could not be loaded: ${messageOf(cause)}`, { cause });
    });
    if (current !== awaited) return use(work);
    try {
      return work(library);
    } catch (cause) {
      current = undefined;
      throw damaged(cause);
    }
  };
  return use;
}

/** Where a `?url` import is to be read. In Node, Vite gives an address on a development server that does not run. */
export function locate(url: string): string {
  return import.meta.env.SSR ? url.replace(/^\/@fs\/(?=\w:)|^\/@fs|^\//, "") : url;
}

async function read(url: string): Promise<BufferSource> {
  if (import.meta.env.SSR) return process.getBuiltinModule("node:fs").readFileSync(locate(url));
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  return response.arrayBuffer();
}

export function compiledLibrary<Library>(
  url: string,
  start: (module: WebAssembly.Module, size: number) => Promise<Library>,
): Use<Library> {
  let compiled: [module: WebAssembly.Module, size: number] | undefined;
  return renewing(async () => {
    if (!compiled) {
      const bytes = await read(url);
      compiled = [await WebAssembly.compile(bytes), bytes.byteLength];
    }
    return start(...compiled);
  });
}

export interface EmscriptenOptions {
  print(line: string): void;
  printErr(line: string): void;
  instantiateWasm?(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): void;
}

/** The libraries print their progress unless they are given these. */
export const QUIET: EmscriptenOptions = { print() {}, printErr() {} };

export function emscriptenLibrary<Library>(
  url: string,
  create: (options: EmscriptenOptions) => Promise<Library>,
): Use<Library> {
  return compiledLibrary(
    url,
    (module) =>
      new Promise((resolve, reject) => {
        create({
          ...QUIET,
          instantiateWasm: (imports, done) => void WebAssembly.instantiate(module, imports).then(done).catch(reject),
        }).then(resolve, reject);
      }),
  );
}
