import { MIB } from "../model/limits.ts";
import { ViewerError } from "../model/problem.ts";
import { formatBytes } from "../model/units.ts";

export type Bytes = Uint8Array<ArrayBuffer>;

const BATCH_BYTES = 16 * MIB;

/** A growing file. Its bytes move into blobs, which the browser keeps outside the page's memory, and on disk if need be. */
export class Spool {
  size = 0;
  readonly #blobs: Blob[] = [];
  #batch: Bytes[] = [];
  #batchStart = 0;

  async append(...parts: Bytes[]): Promise<void> {
    for (const part of parts) {
      this.#batch.push(part);
      this.size += part.length;
    }
    if (this.size - this.#batchStart >= BATCH_BYTES) await this.#flush();
  }

  async close(): Promise<Blob> {
    await this.#flush();
    return new Blob(this.#blobs);
  }

  async #flush(): Promise<void> {
    const blob = new Blob(this.#batch);
    this.#blobs.push(blob);
    [this.#batch, this.#batchStart] = [[], this.size];
    // A blob for which there was no room looks like any other until it is read.
    await blob
      .slice(-1)
      .arrayBuffer()
      .catch((cause: unknown) => {
        throw new ViewerError("no-room", `The browser has no room for a file of ${formatBytes(this.size)} or more.`, {
          advice: "Export a part, free some disk space, or use a window that is not private.",
          cause,
        });
      });
  }
}
