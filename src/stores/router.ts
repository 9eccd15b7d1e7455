import { httpStore } from "./http.ts";
import type { Store, StoreSettings } from "./store.ts";
import { isLocal } from "./url.ts";

/** A store for any address. It remembers what it learns about servers and archives, and shares that with no other. */
export function createStore({ localFile }: StoreSettings): Store {
  return {
    async read(url, options = {}) {
      if (!isLocal(url)) return httpStore.read(url, options);
      const { range = { offset: 0, length: Number.MAX_SAFE_INTEGER } } = options;
      const file = await localFile?.(url);
      const part = "suffix" in range ? file?.slice(-range.suffix) : file?.slice(range.offset).slice(0, range.length);
      return part && new Uint8Array(await part.arrayBuffer());
    },
  };
}
