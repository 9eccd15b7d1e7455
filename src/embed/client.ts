/** For host pages: a viewer in an iframe, behind the same interface as `window.coverslip`. It needs no library. */

import { checkListener, type ViewChange, type Viewer } from "./contract.ts";
import { isMessage, type Message, methodsCalling } from "./messages.ts";

export type * from "./contract.ts";

export interface EmbedOptions {
  /** The address of the viewer, or any link to it. An iframe that already has a `src` needs none. */
  site?: string;
  /** What to open. A relative address is taken from the host page. */
  source?: string | string[];
  view?: ViewChange;
  /** `minimal` unless given here or in `site`. */
  ui?: "full" | "minimal" | "none";
  /** The name of the frame, for screen readers. */
  title?: string;
}

export interface EmbeddedViewer extends Viewer {
  iframe: HTMLIFrameElement;
  /** Stops listening, rejects calls that are under way, and removes the iframe if `embed` made it. */
  close(): void;
}

/** How long a frame that has loaded may take to answer the greeting. */
const GREETING_MS = 30_000;

interface Call {
  request: Omit<Message, "jsonrpc">;
  isSent: boolean;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** The source and the View travel in the address, so they show even where the host page is not answered. */
function addressOf({ source = [], view, ui }: EmbedOptions, site: string): string {
  const url = new URL(site, document.baseURI);
  const sources = [source].flat();
  if (sources.length > 0) url.searchParams.delete("source");
  for (const each of sources) {
    url.searchParams.append("source", /^[\w+-]+:/.test(each) ? each : new URL(each, document.baseURI).href);
  }
  url.searchParams.set("ui", ui ?? url.searchParams.get("ui") ?? "minimal");
  if (view) url.hash = encodeURIComponent(JSON.stringify(view));
  return url.href;
}

function fault(code: string, message: string): Error {
  return Object.assign(new Error(message), { code });
}

/** Puts a viewer into an element, which it fills, or connects to the one in an iframe. */
export function embed(target: Element | ShadowRoot, options: EmbedOptions = {}): EmbeddedViewer {
  const iframe = target instanceof HTMLIFrameElement ? target : document.createElement("iframe");
  const site = options.site ?? iframe.src;
  if (!site) throw new TypeError("embed needs the address of the viewer, as `site` or as the iframe's `src`.");
  if (options.site || options.source || options.view || options.ui) {
    iframe.allow ||= "fullscreen; clipboard-write";
    iframe.src = addressOf(options, site);
  }
  iframe.title = options.title ?? (iframe.title || "Microscopy image");

  // A frame that is sandboxed apart from its own origin has none to be named by.
  const isOpaque = iframe.hasAttribute("sandbox") && !iframe.sandbox.contains("allow-same-origin");
  const origin = isOpaque ? "null" : new URL(iframe.src).origin;
  const post = (message: Omit<Message, "jsonrpc">) =>
    iframe.contentWindow?.postMessage({ jsonrpc: "2.0", ...message }, isOpaque ? "*" : origin);

  const lifetime = new AbortController();
  const { signal } = lifetime;
  const events = new EventTarget();
  const calls = new Map<unknown, Call>();
  // Several clients may talk to one frame.
  const name = Math.random().toString(36).slice(2);
  let count = 0;
  /** Calls wait until the frame has answered a greeting. */
  let state: "waiting" | "open" | Error = "waiting";
  let timer: ReturnType<typeof setTimeout> | undefined;
  /** Names the load of the viewer that last answered a greeting. */
  let partner: unknown;

  function rejectAll(error: Error): void {
    for (const { reject } of calls.values()) reject(error);
    calls.clear();
  }

  function send(call: Call): void {
    call.isSent = true;
    post(call.request);
  }

  /** A load event may come without a new page, and a new page knows nothing of what its forerunner was asked. */
  function meet(load: unknown): void {
    clearTimeout(timer);
    state = "open";
    for (const [id, call] of calls) {
      if (!call.isSent) send(call);
      else if (load === undefined || load !== partner) {
        call.reject(fault("closed", "The viewer was reloaded before it had answered."));
        calls.delete(id);
      }
    }
    partner = load;
  }

  function receive({ id, method, params, result, error }: Message): void {
    if (id === name) meet(result);
    else if (typeof method === "string") events.dispatchEvent(new CustomEvent(method, { detail: params ?? null }));
    else if (error) calls.get(id)?.reject(fault(error.data?.code ?? "internal", error.message));
    else calls.get(id)?.resolve(result);
    calls.delete(id);
  }

  function greet(): void {
    state = "waiting";
    clearTimeout(timer);
    timer = setTimeout(() => {
      state = fault("no-viewer", `No viewer answers at ${iframe.src.replace(/[?#].*/, "")}. Check that address.`);
      rejectAll(state);
    }, GREETING_MS);
    post({ id: name, method: "on" });
  }

  addEventListener(
    "message",
    (event) =>
      event.source === iframe.contentWindow && event.origin === origin && isMessage(event.data) && receive(event.data),
    { signal },
  );
  iframe.addEventListener("load", greet, { signal });
  if (iframe !== target) {
    iframe.style.cssText = "display: block; width: 100%; height: 100%; border: 0";
    target.append(iframe);
  } else if (!options.site && !options.source && !options.view && !options.ui) {
    // It may have loaded already. Until a page arrives, a frame holds a blank one of the host's origin.
    if (iframe.contentWindow && iframe.contentDocument?.URL !== "about:blank") greet();
  }

  return {
    ...methodsCalling(
      (method, params) =>
        new Promise((resolve, reject) => {
          if (state instanceof Error) throw state;
          const id = `${name} ${count++}`;
          // Cloning now refuses what cannot be sent, and keeps later changes to the argument out of a call that waits.
          const request = structuredClone({ id, method, params });
          const call = { request, isSent: false, resolve, reject };
          calls.set(id, call);
          if (state === "open") send(call);
        }),
    ),
    on(event, listener) {
      checkListener(event, listener);
      const pass = (fired: Event) => fired instanceof CustomEvent && listener(fired.detail);
      events.addEventListener(event, pass);
      return () => events.removeEventListener(event, pass);
    },
    iframe,
    close() {
      lifetime.abort();
      clearTimeout(timer);
      state = fault("closed", "The viewer has been closed.");
      rejectAll(state);
      if (iframe !== target) iframe.remove();
    },
  };
}
