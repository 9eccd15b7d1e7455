import { ViewerError } from "../model/problem.ts";

export type ByteRange = { offset: number; length: number } | { suffix: number };

export interface ReadOptions {
  range?: ByteRange;
  signal?: AbortSignal;
  /** Marks metadata or an index, which many reads share and a store may therefore keep. */
  shared?: boolean;
}

/** Bytes by address and range. */
export interface Store {
  /** Gives `undefined` for what is absent, and throws for what could not be read. */
  read(url: string, options?: ReadOptions): Promise<Uint8Array | undefined>;
}

/** Buckets that may not be listed answer 403 for an absent key, so a refusal of something optional means absence. */
export function deniedAsAbsent(error: unknown): undefined {
  if (error instanceof ViewerError && error.code === "access-denied") return undefined;
  throw error;
}
