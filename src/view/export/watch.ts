/** How a long job is cancelled, and how it tells of its progress. */
export interface Watch {
  signal: AbortSignal;
  onProgress(share: number): void;
}

export const UNWATCHED: Watch = { signal: new AbortController().signal, onProgress() {} };

/** What a job has made. `caution` is something to know about it. */
export interface Product {
  file: Blob;
  caution?: string;
}
