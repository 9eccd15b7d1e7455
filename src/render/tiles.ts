import { rectAt } from "../model/geometry.ts";
import { MIB } from "../model/limits.ts";
import { Lru } from "../model/lru.ts";
import { toProblem } from "../model/problem.ts";
import type { Entry } from "../view/scene/entry.ts";
import type { Loader } from "../workers/loader.ts";
import type { Call } from "../workers/threads/rpc.ts";
import type { AnyTile, Job } from "./sheet.ts";

export interface Loaded extends AnyTile {
  /** False for a tile that is still filling. */
  complete: boolean;
  version: string | undefined;
  owners: Entry[];
  /** Set once its pixels are on the GPU, when they are dropped from `raster`. */
  texture?: { destroy(): void };
  dropped?: boolean;
}

export interface Want {
  job: Job;
  priority: number;
}

/** Tiles in use stay even beyond this; the screen bounds those. */
const BUDGET_BYTES = 256 * MIB;

function failedTile(error: unknown): AnyTile {
  const raster = { width: 1, height: 1, data: Float32Array.of(Number.NaN), base: 0, gain: 1 };
  return {
    raster,
    share: 1,
    stored: true,
    failures: [{ rect: rectAt([0, 0], [2 ** 16, 2 ** 16]), problem: toProblem(error) }],
  };
}

/** The tiles that have arrived, and the calls for those that are wanted. */
export class Tiles {
  readonly #loader: Loader;
  readonly #onChange: () => void;
  readonly #cache = new Lru<Loaded>(BUDGET_BYTES, (tile) => {
    tile.dropped = true;
    tile.texture?.destroy();
  });
  readonly #calls = new Map<string, Call<AnyTile>>();
  readonly #failed = new Set<string>();
  #inUse = new Set<string>();

  constructor(loader: Loader, onChange: () => void) {
    this.#loader = loader;
    this.#onChange = onChange;
  }

  peek(key: string): Loaded | undefined {
    return this.#cache.peek(key);
  }

  isSettled({ key, version }: Job): boolean {
    const loaded = this.#cache.peek(key);
    return loaded?.complete === true && loaded.version === version;
  }

  /** Asks for what is missing, cancels what is no longer wanted, and protects what is wanted or `drawn`. */
  want(wants: Want[], drawn: string[]): void {
    const wanted = new Set<string>();
    for (const { job, priority } of wants.toSorted((a, b) => a.priority - b.priority)) {
      if (wanted.has(job.key)) continue;
      wanted.add(job.key);
      const call = this.#calls.get(job.key);
      if (call) call.prioritize(priority);
      else if (!this.isSettled(job)) this.#start(job, priority);
    }
    for (const [key, call] of this.#calls) {
      if (wanted.has(key)) continue;
      call.cancel();
      this.#calls.delete(key);
    }
    this.#inUse = new Set([...wanted, ...drawn]);
    for (const key of this.#inUse) this.#cache.get(key);
  }

  /** Has the tiles with failures read again. They stay on screen meanwhile. */
  retry(): void {
    for (const key of this.#failed) {
      const loaded = this.#cache.peek(key);
      if (loaded) loaded.version = "failed";
    }
    this.#failed.clear();
  }

  clear(): void {
    this.want([], []);
    this.#cache.clear();
    this.#failed.clear();
  }

  #start(job: Job, priority: number): void {
    const { key, version } = job;
    const keep = (tile: AnyTile, complete: boolean) => {
      const { raster } = tile;
      const bytes = ("words" in raster ? raster.words : raster.data).byteLength;
      this.#cache.set(key, { ...tile, complete, version, owners }, bytes, (other) => this.#inUse.has(other));
      if (tile.failures.length > 0) this.#failed.add(key);
      this.#onChange();
    };
    // A tile that is being made again stays whole until its successor is.
    const { call, owners } = job.start(
      this.#loader,
      priority,
      (partial) => this.peek(key)?.complete || keep(partial, false),
    );
    this.#calls.set(key, call);
    void call.result.catch(failedTile).then((tile) => {
      if (this.#calls.get(key) !== call) return;
      this.#calls.delete(key);
      keep(tile, true);
    });
  }
}
