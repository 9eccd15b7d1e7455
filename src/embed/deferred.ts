import { EVENTS, type Viewer } from "./contract.ts";

/** A viewer that can be called at once, and passes each call on when the real one has loaded. */
export function deferredViewer(loading: Promise<Viewer>): Viewer {
  return {
    open: async (options) => (await loading).open(options),
    describe: async () => (await loading).describe(),
    idle: async () => (await loading).idle(),
    getView: async () => (await loading).getView(),
    setView: async (change) => (await loading).setView(change),
    getLink: async () => (await loading).getLink(),
    focus: async (ref) => (await loading).focus(ref),
    readPixel: async (ref) => (await loading).readPixel(ref),
    snapshot: async () => (await loading).snapshot(),
    on(event, listener) {
      if (!EVENTS.includes(event)) throw new TypeError(`There is no event "${event}", only ${EVENTS.join(", ")}.`);
      if (typeof listener !== "function") throw new TypeError("The listener must be a function.");
      let listening = true;
      const stop = loading.then((viewer) => viewer.on(event, (detail) => listening && listener(detail)));
      return () => {
        listening = false;
        void stop.then((stopNow) => stopNow());
      };
    },
  };
}
