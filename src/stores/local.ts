import { ViewerError } from "../model/problem.ts";
import { limitOf, pastLimit, spanIn } from "./bounds.ts";
import { unlessAborted } from "./in-flight.ts";
import type { Store, StoreSettings } from "./store.ts";
import { showUrl } from "./url.ts";

function unreadable(url: string, cause: unknown): never {
  if (cause instanceof ViewerError) throw cause;
  throw new ViewerError("unreadable-file", `The file ${showUrl(url)} cannot be read.`, {
    advice: "It may have been changed, moved or locked since it was chosen. Open it again.",
    cause,
  });
}

/** Files on the user's own machine, of which only the slices asked for are read. */
export function createLocalStore(localFile: StoreSettings["localFile"]): Store {
  return {
    size: async (url) => (await localFile?.(url))?.size,
    read(url, options = {}) {
      const read = async () => {
        const file = await localFile?.(url);
        if (!file) return undefined;
        const { offset, length } = spanIn(url, file.size, options.range);
        if (length > limitOf(options).bytes) throw pastLimit(url, limitOf(options));
        return new Uint8Array(await file.slice(offset, offset + length).arrayBuffer());
      };
      return unlessAborted(
        read().catch((cause: unknown) => unreadable(url, cause)),
        options.signal,
      );
    },
  };
}
