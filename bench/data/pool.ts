/** A few encoded files stand for all the chunks of a dataset, so that its size costs neither time nor disk. */

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Random } from "../../scripts/samples/random.ts";
import { packShard } from "../../scripts/zarr/shard.ts";
import { type Dataset, fileSide } from "./datasets.ts";
import { ENCODINGS } from "./encodings.ts";
import type { Place } from "./keys.ts";
import { type Variant, variantAt, wavesOf } from "./pattern.ts";

/** The folder is named for the code that fills it, so that a change to that code is never met by stale data. */
function cacheFolder(): string {
  const sources = ["pool.ts", "pattern.ts", "encodings.ts"].map((name) => readFileSync(new URL(name, import.meta.url)));
  const hash = createHash("sha256").update(Buffer.concat(sources)).digest("hex").slice(0, 12);
  return fileURLToPath(new URL(`../.cache/${hash}`, import.meta.url));
}

export class Pool {
  readonly #dataset: Dataset;
  readonly #files = new Map<string, Buffer>();
  #plainBytes = 0;

  private constructor(dataset: Dataset) {
    this.#dataset = dataset;
  }

  /** Reads the pool into memory, after generating whatever is not on disk. */
  static async load(dataset: Dataset): Promise<Pool> {
    const pool = new Pool(dataset);
    const folder = cacheFolder();
    mkdirSync(folder, { recursive: true });
    for (const variant of variantsOf(dataset)) {
      const name = nameOf(dataset, variant);
      const path = join(folder, name);
      if (!existsSync(path)) {
        writeFileSync(`${path}.${process.pid}`, await encodeFile(dataset, variant));
        renameSync(`${path}.${process.pid}`, path);
      }
      pool.#files.set(name, readFileSync(path));
      pool.#plainBytes += 2 * dataset.chunkPlanes * fileSide(dataset, variant.level) ** 2;
    }
    return pool;
  }

  /** Decoded bytes to one stored byte. */
  get compression(): number {
    return this.#plainBytes / [...this.#files.values()].reduce((sum, file) => sum + file.length, 0);
  }

  at(place: Place): Buffer {
    const file = this.#files.get(nameOf(this.#dataset, variantAt(this.#dataset, place)));
    if (!file) throw new RangeError(`${this.#dataset.name} has no file at ${JSON.stringify(place)}.`);
    return file;
  }
}

function* variantsOf({ levels, channels, variants }: Dataset): Generator<Variant> {
  for (let level = 0; level < levels; level++) {
    for (let channel = 0; channel < channels; channel++) {
      for (let number = 0; number < variants; number++) yield { level, channel, number };
    }
  }
}

/** Datasets that are stored alike share their files. */
function nameOf(dataset: Dataset, { level, channel, number }: Variant): string {
  const { encoding, chunkPlanes, chunk } = dataset;
  return [encoding, chunkPlanes, chunk, fileSide(dataset, level), level, channel, number].join("-");
}

export async function encodeFile(dataset: Dataset, variant: Variant): Promise<Uint8Array> {
  const { peak, noise, encode } = ENCODINGS[dataset.encoding];
  const side = fileSide(dataset, variant.level);
  const chunk = Math.min(dataset.chunk, side);
  const planes = Array.from({ length: dataset.chunkPlanes }, (_, plane) => wavesOf(variant, plane, side));
  const random = new Random(variant.number);

  function sample(left: number, top: number): Uint8Array {
    const values = new Uint16Array(planes.length * chunk * chunk);
    let at = 0;
    for (const { across, down } of planes) {
      for (let y = top; y < top + chunk; y++) {
        for (let x = left; x < left + chunk; x++) {
          values[at++] = Math.max(0, 0.5 + peak * ((across[x] ?? 0) + (down[y] ?? 0)) + noise * random.normal());
        }
      }
    }
    return new Uint8Array(values.buffer);
  }

  if (!dataset.shard) return encode(sample(0, 0));
  const chunks: Uint8Array[] = [];
  for (let top = 0; top < side; top += chunk) {
    for (let left = 0; left < side; left += chunk) chunks.push(await encode(sample(left, top)));
  }
  return packShard(chunks, "end");
}
