import type { FormatName, Level } from "../../model/image.ts";
import { clamp, product } from "../../model/numbers.ts";
import { once } from "../../model/once.ts";
import { type Chunk, DATA_TYPES } from "../../model/pixels.ts";
import type { DecoderService } from "../decoder.worker.ts";
import script from "../decoder.worker.ts?worker&url";
import type { Decoding } from "../library.ts";
import { Client } from "./rpc.ts";
import { spawnWorker } from "./spawn.ts";

/**
 * Sending a small chunk to another thread and back takes longer than decoding it, so those are decoded in this one,
 * unless their codec proves slow. The time allowed is for all of them: an allowance, and so much for each.
 */
const IN_PLACE = { mostBytes: 128 * 1024, allowanceMs: 300, eachMs: 3 };

const spawn = () => new Client<DecoderService>(() => spawnWorker(script));

const loadDecoders = once(() => import("../../formats/decoders.ts"));

async function localDecoder(format: FormatName) {
  return (await loadDecoders()).decoderOf(format);
}

/** Decoding workers. Each holds its own WASM memory, so one is added only when all the others have a backlog. */
export class DecoderPool implements Decoding {
  readonly #most = clamp(navigator.hardwareConcurrency - 1, 2, 6);
  readonly #workers: Client<DecoderService>[] = [];
  readonly #prepared = new Map<string, Promise<void>>();
  readonly #creditMs = new Map<string, number>();
  /** Chunks decoded in place take turns, so that each is timed alone. */
  #turn: Promise<unknown> = Promise.resolve();

  prepare(format: FormatName, level: Level): Promise<void> {
    const inPlace = this.#isInPlace(level);
    const key = `${format} ${level.dtype} ${level.encoding} ${inPlace}`;
    let prepared = this.#prepared.get(key);
    if (!prepared) {
      prepared = inPlace
        ? localDecoder(format).then(({ prepare }) => prepare(level))
        : this.#leastBusy().call("prepare", { format, level }).result;
      prepared.catch(() => this.#prepared.delete(key));
      this.#prepared.set(key, prepared);
    }
    return prepared;
  }

  decode(format: FormatName, level: Level, bytes: Uint8Array): Promise<Chunk> {
    if (!this.#isInPlace(level)) return this.#leastBusy().call("decode", { format, level, bytes }).result;
    const decoded = this.#turn.then(async () => {
      const [{ decodeChunk }, start] = [await localDecoder(format), performance.now()];
      const chunk = await decodeChunk(level, bytes);
      this.#creditMs.set(level.encoding, this.#creditOf(level) + IN_PLACE.eachMs - (performance.now() - start));
      return chunk;
    });
    this.#turn = decoded.catch(() => {});
    return decoded;
  }

  #creditOf({ encoding }: Level): number {
    return this.#creditMs.get(encoding) ?? IN_PLACE.allowanceMs;
  }

  #isInPlace(level: Level): boolean {
    return product(level.chunks) * DATA_TYPES[level.dtype].bytes <= IN_PLACE.mostBytes && this.#creditOf(level) > 0;
  }

  #leastBusy(): Client<DecoderService> {
    const [idlest] = this.#workers.toSorted((a, b) => a.load - b.load);
    if (idlest && (idlest.load < 2 || this.#workers.length === this.#most)) return idlest;
    const fresh = spawn();
    this.#workers.push(fresh);
    return fresh;
  }
}
