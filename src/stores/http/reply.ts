import { collect } from "../collect.ts";

const SHORT_BYTES = 32 * 1024;

/** The answer to a request, whose body is still to come. */
export class Reply {
  readonly #response: Response;
  readonly #onProgress: () => void;

  constructor(response: Response, onProgress: () => void) {
    this.#response = response;
    this.#onProgress = onProgress;
  }

  get status(): number {
    return this.#response.status;
  }

  get isPartial(): boolean {
    return this.status === 206 || this.contentRange !== undefined;
  }

  get isLabelledHtml(): boolean {
    return /html/i.test(this.#response.headers.get("Content-Type") ?? "");
  }

  /** A length of 0 counts as none, since some servers give that for any HEAD. */
  get contentLength(): number | undefined {
    return Number(this.#response.headers.get("Content-Length")) || undefined;
  }

  /** Half-open. Another origin's is hidden unless its CORS settings expose it. */
  get contentRange(): { start: number; end: number; size: number | undefined } | undefined {
    const match = this.#response.headers.get("Content-Range")?.match(/(\d+)-(\d+)\/(\d*)/);
    return match
      ? { start: Number(match[1]), end: Number(match[2]) + 1, size: Number(match[3]) || undefined }
      : undefined;
  }

  /** The body, or as much of it as shows that it is longer than `most`. */
  async start(most: number): Promise<Uint8Array> {
    // A stream costs more than a short body is worth, and one request of thousands is usually short.
    if ((this.contentLength ?? Infinity) <= Math.min(most, SHORT_BYTES))
      return new Uint8Array(await this.#response.arrayBuffer());
    const { body } = this.#response;
    return body ? collect(body, most, this.#onProgress) : new Uint8Array();
  }

  /** The body, unless it is longer than `most`. */
  async whole(most: number): Promise<Uint8Array | undefined> {
    if ((this.contentLength ?? 0) > most) return undefined;
    const bytes = await this.start(most);
    return bytes.length > most ? undefined : bytes;
  }

  /** Stops a body that no one has begun to read. */
  close(): void {
    if (!this.#response.bodyUsed) this.#response.body?.cancel().catch(() => {});
  }
}
