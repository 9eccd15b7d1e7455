import { checkListener, type Viewer } from "./contract.ts";
import { methodsCalling } from "./messages.ts";

/** A viewer that can be called at once, and passes each call on when the real one has loaded. */
export function deferredViewer(loading: Promise<Viewer>): Viewer {
  return {
    ...methodsCalling(async (method, argument) => Reflect.apply((await loading)[method], undefined, [argument])),
    on(event, listener) {
      checkListener(event, listener);
      let listening = true;
      const stop = loading.then((viewer) => viewer.on(event, (detail) => listening && listener(detail)));
      return () => {
        listening = false;
        void stop.then((stopNow) => stopNow());
      };
    },
  };
}
