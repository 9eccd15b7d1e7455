import { isDocument } from "./bounds.ts";
import { createHttpStore } from "./http/store.ts";
import { createLocalStore } from "./local.ts";
import { splitAtReferences } from "./references/address.ts";
import type { ReferenceStore } from "./references/store.ts";
import type { Store, StoreSettings } from "./store.ts";
import { isLocal } from "./url.ts";
import { splitAtArchives } from "./zip/address.ts";

function withArchives(files: Store): Store {
  let archives: Store | undefined;
  return {
    size: async (url, signal) => (splitAtArchives(url).length > 0 ? archives : files)?.size?.(url, signal),
    async read(url, options) {
      if (splitAtArchives(url).length === 0) return files.read(url, options);
      const { ZipStore } = await import("./zip/store.ts");
      archives ??= new ZipStore(files);
      return archives.read(url, options);
    },
  };
}

export function withReferences(files: Store): Store {
  let references: ReferenceStore | undefined;
  return {
    size: async (url, signal) => files.size?.(url, signal),
    async read(url, options = {}) {
      const address = splitAtReferences(url);
      // Only a reader that takes the file for metadata needs to learn that it is a folder.
      if (!address || (address.key === "" && !isDocument(options))) return files.read(address?.file ?? url, options);
      const { ReferenceStore } = await import("./references/store.ts");
      references ??= new ReferenceStore(files);
      return references.read(url, address, options);
    },
  };
}

/** A store for any address. It remembers what it learns about servers and files, and shares that with no other. */
export function createStore({ access, localFile, localNames }: StoreSettings): Store {
  const http = createHttpStore(access);
  const local = createLocalStore(localFile);
  const storeOf = (url: string) => (isLocal(url) ? local : http);
  const files: Store = {
    read: (url, options) => storeOf(url).read(url, options),
    size: async (url, signal) => storeOf(url).size?.(url, signal),
  };
  return {
    ...withReferences(withArchives(files)),
    list: async (url) => (isLocal(url) ? localNames?.(url) : undefined),
  };
}
