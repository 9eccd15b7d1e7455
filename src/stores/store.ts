import { ViewerError } from "../model/problem.ts";

export interface Span {
  offset: number;
  length: number;
}

/** With `atMost`, a file that ends sooner gives what it has of the span. */
export interface Stretch extends Span {
  atMost?: boolean;
}

/** The last bytes of a file. With `atMost`, a shorter file is given whole. */
export interface Suffix {
  suffix: number;
  atMost?: boolean;
}

/** A range that a file cannot fill is an error, "truncated". */
export type ByteRange = Stretch | Suffix;

/** The most that a read may give. `name` says what is being read, as in "a metadata document". */
export interface SizeLimit {
  bytes: number;
  name: string;
}

export interface ReadOptions {
  range?: ByteRange;
  signal?: AbortSignal;
  /** Marks metadata or an index, which many reads share and a store may therefore keep. */
  shared?: boolean;
  /** That of a metadata document for a `shared` read without a range, else that of a chunk, unless given. */
  limit?: SizeLimit;
}

/** What goes with every request to one origin, and to no other. */
export interface Access {
  origin: string;
  cookies?: boolean;
  headers?: Record<string, string>;
}

export interface StoreSettings {
  access?: Access[];
  /** The file at a `local://<id>/<path>` address. */
  localFile?(url: string): Promise<Blob | undefined>;
  /** As `Store.list`, for such an address. */
  localNames?(url: string): Promise<string[] | undefined>;
}

/** Bytes by address and range. They are the caller's own, to keep or to transfer. */
export interface Store {
  /** Gives `undefined` for what is absent, and throws for what could not be read. */
  read(url: string, options?: ReadOptions): Promise<Uint8Array | undefined>;
  /** The length of a file, if there is a cheap way to learn it. */
  size?(url: string, signal?: AbortSignal): Promise<number | undefined>;
  /** What is in a folder, if it can be listed. The names of folders end with a slash. */
  list?(url: string): Promise<string[] | undefined>;
}

/** Buckets that may not be listed answer 403 for an absent key, so a refusal of something optional means absence. */
export function deniedAsAbsent(error: unknown): undefined {
  if (error instanceof ViewerError && error.code === "access-denied") return undefined;
  throw error;
}
