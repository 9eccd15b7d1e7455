import { rectAt } from "../model/geometry.ts";
import { MIB } from "../model/limits.ts";
import { Lru } from "../model/lru.ts";
import { toProblem } from "../model/problem.ts";
import { pixelsOf } from "../model/raster.ts";
import type { Entry } from "../view/scene/entry.ts";
import { pause } from "../view/throttle.ts";
import type { Loader } from "../workers/loader.ts";
import type { Demand } from "../workers/queue/demand.ts";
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

type Upload = (tile: Loaded, demand: Demand) => Promise<void>;

/** A tile on its way: through the workers, and then to the GPU. */
interface Order {
  call: Call<AnyTile>;
  priority: number;
  /** That of the latest pixels to arrive. */
  upload?: AbortController;
}

/** Tiles in use stay even beyond this; the screen bounds those. */
const BUDGET_BYTES = 256 * MIB;

/** Mosaics are ordered in tasks of their own, each of which ends with the tile that brings it to this many images. */
const IMAGES_PER_TASK = 150;

function failedTile(error: unknown): AnyTile {
  const raster = { width: 1, height: 1, data: Float32Array.of(Number.NaN), base: 0, gain: 1 };
  return {
    raster,
    share: 1,
    stored: true,
    failures: [{ rect: rectAt([0, 0], [2 ** 16, 2 ** 16]), problem: toProblem(error) }],
  };
}

function drop(tile: Loaded): void {
  tile.dropped = true;
  tile.texture?.destroy();
}

/** The tiles at hand, and the orders for those that are wanted. One is at hand once it is on the GPU, so no frame waits for it. */
export class Tiles {
  readonly #loader: Loader;
  readonly #upload: Upload;
  readonly #onChange: (isLast: boolean) => void;
  /** Out of the cache, but kept until the next plan, since a frame of the last one may be waiting to draw them. */
  readonly #leaving: Loaded[] = [];
  readonly #cache = new Lru<Loaded>(BUDGET_BYTES, (tile) => this.#leaving.push(tile));
  readonly #orders = new Map<string, Order>();
  readonly #failed = new Set<string>();
  #inUse = new Set<string>();
  /** Mosaics that are wanted but not yet ordered, the most urgent first. */
  #backlog: Want[] = [];
  #isOrdering = false;

  /**
   * `onChange` is told whether a tile was the last of its band of priority, and of those above.
   * Without `upload`, a tile is at hand as soon as it arrives.
   */
  constructor(loader: Loader, onChange: (isLast: boolean) => void, upload: Upload = async () => {}) {
    this.#loader = loader;
    this.#upload = upload;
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
    const missing: Want[] = [];
    for (const { job, priority } of wants.toSorted((a, b) => a.priority - b.priority)) {
      if (wanted.has(job.key)) continue;
      wanted.add(job.key);
      const order = this.#orders.get(job.key);
      if (order) {
        order.priority = priority;
        order.call.prioritize(priority);
      } else if (!this.isSettled(job)) missing.push({ job, priority });
    }
    for (const [key, { call, upload }] of this.#orders) {
      if (wanted.has(key)) continue;
      call.cancel();
      upload?.abort();
      this.#orders.delete(key);
    }
    this.#leaving.splice(0).forEach(drop);
    this.#inUse = new Set([...wanted, ...drawn]);
    for (const key of this.#inUse) this.#cache.get(key);
    for (const want of missing) if (!want.job.isMosaic) this.#order(want);
    this.#backlog = missing.filter(({ job }) => job.isMosaic);
    void this.#orderBacklog();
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
    this.#cache.clear();
    this.want([], []);
    this.#failed.clear();
  }

  async #orderBacklog(): Promise<void> {
    if (this.#isOrdering) return;
    this.#isOrdering = true;
    try {
      while (this.#backlog.length > 0) {
        await pause(0);
        for (let images = 0; images < IMAGES_PER_TASK; ) {
          const next = this.#backlog.shift();
          if (!next) break;
          images += this.#order(next);
        }
      }
    } finally {
      this.#isOrdering = false;
    }
  }

  /** Gives the number of images in the tile. */
  #order({ job, priority }: Want): number {
    const { key, version } = job;
    const receive = (tile: AnyTile, complete: boolean) =>
      this.#receive(key, order, { ...tile, complete, version, owners });
    // A tile that is being made again stays whole until its successor is.
    const { call, owners } = job.start(
      this.#loader,
      priority,
      (partial) => this.peek(key)?.complete || receive(partial, false),
    );
    const order = { call, priority };
    this.#orders.set(key, order);
    void call.result.catch(failedTile).then((tile) => receive(tile, true));
    return owners.length;
  }

  async #receive(key: string, order: Order, tile: Loaded): Promise<void> {
    if (this.#orders.get(key) !== order) return;
    order.upload?.abort();
    order.upload = new AbortController();
    const [{ signal }, bytes] = [order.upload, pixelsOf(tile.raster).byteLength];
    // The frame that needs the tile tries a failed upload again, and reports it.
    await this.#upload(tile, { signal, priority: () => order.priority }).catch(() => {});
    if (signal.aborted) return drop(tile);
    if (tile.complete) this.#orders.delete(key);
    this.#cache.set(key, tile, bytes, (other) => this.#inUse.has(other));
    if (tile.failures.length > 0) this.#failed.add(key);
    const nextBand = Math.floor(order.priority) + 1;
    this.#onChange([...this.#orders.values(), ...this.#backlog].every(({ priority }) => priority >= nextBand));
  }
}
