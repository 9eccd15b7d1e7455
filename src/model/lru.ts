/** A cache bounded in bytes, which drops what has gone unused longest. */
export class Lru<T> {
  readonly #entries = new Map<string, { value: T; bytes: number }>();
  readonly #budget: number;
  readonly #dispose: (value: T) => void;
  #bytes = 0;

  constructor(budget: number, dispose: (value: T) => void = () => {}) {
    this.#budget = budget;
    this.#dispose = dispose;
  }

  get(key: string): T | undefined {
    const entry = this.#entries.get(key);
    if (!entry) return undefined;
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    return entry.value;
  }

  /** Looks without counting as a use. */
  peek(key: string): T | undefined {
    return this.#entries.get(key)?.value;
  }

  /** The new entry, and any for which `keep` holds, stay even past the budget. */
  set(key: string, value: T, bytes: number, keep: (key: string) => boolean = () => false): void {
    this.delete(key);
    this.#bytes += bytes;
    for (const oldest of this.#entries.keys()) {
      if (this.#bytes <= this.#budget) break;
      if (!keep(oldest)) this.delete(oldest);
    }
    this.#entries.set(key, { value, bytes });
  }

  delete(key: string): void {
    const entry = this.#entries.get(key);
    if (!entry) return;
    this.#entries.delete(key);
    this.#bytes -= entry.bytes;
    this.#dispose(entry.value);
  }

  clear(): void {
    for (const key of this.#entries.keys()) this.delete(key);
  }
}
