import { createHttpStore } from "./http/store.ts";
import { createLocalStore } from "./local.ts";
import type { Store, StoreSettings } from "./store.ts";
import { isLocal } from "./url.ts";
import { splitAtArchives } from "./zip/address.ts";

/** A store for any address. It remembers what it learns about servers and archives, and shares that with no other. */
export function createStore({ access, localFile }: StoreSettings): Store {
  const http = createHttpStore(access);
  const local = createLocalStore(localFile);
  const files: Store = { read: (url, options) => (isLocal(url) ? local : http).read(url, options) };
  let archives: Store | undefined;
  return {
    size: async (url, signal) =>
      splitAtArchives(url).length > 0
        ? archives?.size?.(url, signal)
        : (isLocal(url) ? local : http).size?.(url, signal),
    async read(url, options) {
      if (splitAtArchives(url).length === 0) return files.read(url, options);
      const { ZipStore } = await import("./zip/store.ts");
      archives ??= new ZipStore(files);
      return archives.read(url, options);
    },
  };
}
