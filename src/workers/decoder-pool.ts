import type { FormatName, Level } from "../model/image.ts";
import { clamp } from "../model/numbers.ts";
import type { Chunk } from "../model/pixels.ts";
import type { DecoderService } from "./decoder.worker.ts";
import type { Decoding } from "./library.ts";
import { Client } from "./rpc.ts";

const spawn = () =>
  new Client<DecoderService>(() => new Worker(new URL("./decoder.worker.ts", import.meta.url), { type: "module" }));

/** Decoding workers. Each holds its own WASM memory, so the pool grows only when all of them have a backlog. */
export class DecoderPool implements Decoding {
  readonly #most = clamp(navigator.hardwareConcurrency - 1, 2, 6);
  readonly #first = spawn();
  readonly #workers = [this.#first];
  readonly #prepared = new Map<string, Promise<void>>();

  prepare(format: FormatName, level: Level): Promise<void> {
    const key = `${format} ${level.dtype} ${level.encoding}`;
    let prepared = this.#prepared.get(key);
    if (!prepared) {
      prepared = this.#first.call("prepare", { format, level }).result;
      prepared.catch(() => this.#prepared.delete(key));
      this.#prepared.set(key, prepared);
    }
    return prepared;
  }

  decode(format: FormatName, level: Level, bytes: Uint8Array): Promise<Chunk> {
    let worker = this.#workers.reduce((best, other) => (other.load < best.load ? other : best));
    if (worker.load > 1 && this.#workers.length < this.#most) {
      worker = spawn();
      this.#workers.push(worker);
    }
    return worker.call("decode", { format, level, bytes }).result;
  }
}
