/** What a host page and a framed viewer say to each other: JSON-RPC 2.0 objects, by `postMessage`. */

import type { Viewer } from "./contract.ts";

export type Method = Exclude<keyof Viewer, "on">;
export type Call = (method: Method, argument: unknown) => Promise<unknown>;

/** A record, so that a method added to `Viewer` cannot be forgotten here. */
const NAMES: Record<Method, true> = {
  open: true,
  describe: true,
  idle: true,
  getView: true,
  setView: true,
  getLink: true,
  focus: true,
  readPixel: true,
  snapshot: true,
  exportRegion: true,
};

export function isMethod(name: unknown): name is Method {
  return typeof name === "string" && Object.hasOwn(NAMES, name);
}

/** Every async method of a viewer, passed on to one function. The far side checks arguments and makes the results. */
export function methodsCalling(call: Call): Pick<Viewer, Method> {
  const methods = Object.keys(NAMES)
    .filter(isMethod)
    .map((method) => [method, (argument: unknown) => call(method, argument)]);
  return Object.fromEntries(methods);
}

export interface Message {
  jsonrpc: "2.0";
  id?: unknown;
  method?: unknown;
  params?: unknown;
  result?: unknown;
  /** `data.code` is that of the error which the same call gives inside the page. */
  error?: { code: number; message: string; data?: { code: string } };
}

/** Pages get messages from many scripts, so anything else is passed over in silence. */
export function isMessage(data: unknown): data is Message {
  return typeof data === "object" && data !== null && "jsonrpc" in data && data.jsonrpc === "2.0";
}
