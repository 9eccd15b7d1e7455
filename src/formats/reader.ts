import type { Level } from "../model/image.ts";
import type { Chunk } from "../model/pixels.ts";
import type { Ancestor, Opened, OpenRequest } from "../model/scene.ts";
import type { Store } from "../stores/store.ts";

/** The half of a file format that knows where things are. */
export interface Reader {
  /** Reads the metadata at an address. */
  open(store: Store, request: OpenRequest): Promise<Opened>;
  /** The plate or well that the address lies in, outermost first. It never fails: what cannot be read is left out. */
  ancestors?(store: Store, url: string): Promise<Ancestor[]>;
  /** The metadata at an address as the file has it, for people to read. An image's includes that of its levels. */
  documents?(store: Store, url: string, levels: Level[]): Promise<{ name: string; text: string }[]>;
  /** The stored bytes of the chunk at `coords` in the level's chunk grid, or `undefined` if it is not stored. */
  fetchChunk(store: Store, url: string, level: Level, coords: number[]): Promise<Uint8Array | undefined>;
}

/** The half that turns bytes into pixels. It runs in other workers than the reader, and shares no state with it. */
export interface ChunkDecoder {
  /** Loads what a level's chunks will need, or refuses it if they cannot be decoded. */
  prepare(level: Level): Promise<void>;
  decodeChunk(level: Level, bytes: Uint8Array): Promise<Chunk>;
}
