import type { Shelf } from "./reader.ts";

let count = 0;

/**
 * Makes work on a key, usually an address, happen once while a source stays open. The result stays in the loading
 * worker, so it may be large and of any class, and may grow. It can be dropped for room, and is then made again.
 */
export function remembered<T>(
  work: (shelf: Shelf, key: string) => Promise<T>,
  bytesOf: (value: T) => number,
): (shelf: Shelf, key: string) => Promise<T> {
  const kind = count++;
  const values = new WeakMap<object, { value: T }>();
  return async (shelf, key) => {
    const ticket = await shelf.keep(`${kind} ${key}`, async (shared) => {
      const value = await work(shared, key);
      const fresh = { bytes: bytesOf(value) };
      values.set(fresh, { value });
      return fresh;
    });
    const kept = values.get(ticket);
    if (!kept) throw new Error(`Nothing was kept for ${key}.`);
    return kept.value;
  };
}
