import { ViewerError } from "../model/problem.ts";
import { explainNetworkFailure, explainStatus } from "./http-errors.ts";
import type { ByteRange, ReadOptions, Store } from "./store.ts";
import { showUrl } from "./url.ts";

const RETRY_DELAYS_MS = [200, 800];

function rangeHeader(range: ByteRange): string {
  return "suffix" in range ? `bytes=-${range.suffix}` : `bytes=${range.offset}-${range.offset + range.length - 1}`;
}

function isPassing(status: number): boolean {
  return status === 408 || status === 429 || status >= 500;
}

async function bodyOf(url: string, response: Response, range: ByteRange | undefined): Promise<Uint8Array> {
  if (range && response.status !== 206) {
    await response.body?.cancel();
    throw new ViewerError("range-ignored", `${showUrl(url)} was sent whole when only a part was asked for.`, {
      advice: "Turn on HTTP Range requests on that server.",
    });
  }
  const bytes = new Uint8Array(await response.arrayBuffer());
  const expected = range && ("suffix" in range ? range.suffix : range.length);
  if (expected !== undefined && bytes.length !== expected) {
    throw new ViewerError("truncated", `${showUrl(url)} gave ${bytes.length} bytes where ${expected} were expected.`, {
      advice: "The file is cut short; copy it to the server again.",
    });
  }
  return bytes;
}

async function read(url: string, { range, signal }: ReadOptions = {}): Promise<Uint8Array | undefined> {
  for (let attempt = 0; ; attempt++) {
    const delay = RETRY_DELAYS_MS[attempt];
    try {
      // Chromium's cache lets one request at a time through for each URL, which would queue the ranges of a shard.
      const ranged: RequestInit | undefined = range && { headers: { Range: rangeHeader(range) }, cache: "no-store" };
      const response = await fetch(url, { signal, ...ranged });
      if (response.ok) return await bodyOf(url, response, range);
      // Reading the short body of a refusal keeps the connection open for the next request.
      await response.arrayBuffer();
      if (response.status === 404 || response.status === 410) return undefined;
      if (delay === undefined || !isPassing(response.status)) throw explainStatus(url, response.status);
    } catch (error) {
      if (error instanceof ViewerError || signal?.aborted) throw error;
      if (attempt > 0) throw await explainNetworkFailure(url, error, signal);
    }
    await new Promise((resolve) => setTimeout(resolve, (delay ?? 0) * (0.5 + Math.random())));
  }
}

export const httpStore: Store = { read };
