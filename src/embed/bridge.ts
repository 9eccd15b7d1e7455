/** The API over `postMessage`, for the page that frames the viewer or has opened it. */

import { messageOf, ViewerError } from "../model/problem.ts";
import { EVENTS, type Viewer, type ViewerEvent } from "./contract.ts";
import { isMessage, isMethod, type Message } from "./messages.ts";
import { type Admission, readConfig, refusalOf } from "./origins.ts";

/** JSON-RPC's numbers for our codes. All others are -32000. */
const NUMBERS = new Map([
  ["invalid-request", -32600],
  ["unknown-method", -32601],
  ["invalid-argument", -32602],
  ["invalid-view", -32602],
  ["origin", -32001],
]);

function failure(error: unknown): Message["error"] {
  const code = error instanceof ViewerError ? error.code : "internal";
  return { code: NUMBERS.get(code) ?? -32000, message: messageOf(error), data: { code } };
}

/** An opaque origin cannot be named as a target. */
function post(host: Window, origin: string, message: Message | Message[]): void {
  host.postMessage(message, origin === "null" ? "*" : origin);
}

/** Gives the function that answers a message. */
export function createBridge(viewer: Viewer): (event: MessageEvent) => void {
  /** The windows that are told of events, each only while it shows a page of this origin. */
  const audience = new Map<Window, string>();
  const load = Math.random().toString(36).slice(2);
  let config: Promise<Admission> | undefined;

  async function refusal(origin: string): Promise<string | undefined> {
    if (origin === location.origin && origin !== "null") return undefined;
    config ??= readConfig(location.href);
    const admission = await config;
    // A failure may pass, so the next request asks again.
    if (admission.fault) config = undefined;
    return refusalOf(origin, admission);
  }

  function tell(event: ViewerEvent, detail: object | null): void {
    const notification: Message = { jsonrpc: "2.0", method: event, ...(detail && { params: detail }) };
    for (const [listener, target] of audience) post(listener, target, notification);
  }

  function admit(host: Window, origin: string): void {
    for (const event of audience.size === 0 ? EVENTS : []) {
      if (event !== "problem") viewer.on(event, (detail) => tell(event, detail));
    }
    audience.set(host, origin);
  }

  async function perform({ method, params }: Message): Promise<unknown> {
    // Whoever is answered gets all events, so `on` has nothing to add. It serves as a greeting, whose answer tells
    // one load of this page from the next.
    if (method === "on") return load;
    if (isMethod(method)) return Reflect.apply(viewer[method], viewer, Array.isArray(params) ? params : [params]);
    if (typeof method !== "string") throw new ViewerError("invalid-request", "A request needs a method.");
    throw new ViewerError("unknown-method", `The viewer has no method "${method}".`);
  }

  async function answer(request: Message, refused: string | undefined): Promise<Message[]> {
    const outcome = await (refused ? Promise.reject(new ViewerError("origin", refused)) : perform(request)).then(
      (result) => ({ result: result ?? null }),
      (error: unknown) => ({ error: failure(error) }),
    );
    return request.id === undefined ? [] : [{ jsonrpc: "2.0", id: request.id, ...outcome }];
  }

  // The framing page hears of events before it has said anything. The origin is only a hint: `post` enforces it.
  const above = location.ancestorOrigins?.[0] ?? (URL.canParse(document.referrer) && new URL(document.referrer).origin);
  const isFramed = parent !== window && above && above !== "null";
  const judged = isFramed ? refusal(above).then((refused) => refused || admit(parent, above)) : Promise.resolve();
  // A source may fail before config.json has arrived.
  viewer.on("problem", (problem) => void judged.then(() => tell("problem", problem)));

  return async ({ data, source, origin }) => {
    const requests = [data].flat().filter((item) => isMessage(item) && !("result" in item || "error" in item));
    if (requests.length === 0 || !source || source instanceof MessagePort || !("closed" in source)) return;
    const refused = await refusal(origin);
    if (!refused) admit(source, origin);
    const answers = (await Promise.all(requests.map((request) => answer(request, refused)))).flat();
    if (answers[0]) post(source, origin, Array.isArray(data) ? answers : answers[0]);
  };
}
