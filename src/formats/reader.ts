import type { Image, Level } from "../model/image.ts";
import type { Chunk } from "../model/pixels.ts";
import type { Stored } from "../model/raster.ts";
import type { Ancestor, Opened, OpenRequest } from "../model/scene.ts";
import type { Store } from "../stores/store.ts";

/** What a reader reads through. It serves one call, and is cancelled with it, so it must not be kept. */
export interface Shelf extends Store {
  /** Does work once for all who ask with its key, and keeps the result within a budget. Use it through `remembered`. */
  keep(key: string, work: (shelf: Shelf) => Promise<{ bytes: number }>): Promise<{ bytes: number }>;
  /** These three go through whichever reader fits, for an image that is made of others. */
  open(request: OpenRequest): Promise<Opened>;
  /** Leaves the tiles of a mosaic as its reader gives them. */
  openAsStored(request: OpenRequest): Promise<Opened>;
  documents(image: Pick<Image, "reader" | "url" | "levels">): Promise<Document[]>;
}

/** A level that lies inside another. It is read and cached like any other, and then pasted. */
export interface Inlay extends Stored {
  /** Where its first pixel lies, on each axis of the outer level. */
  origin: number[];
  /** For each axis of the outer level, its own that runs along it, or -1 for none. They are the same unless given. */
  axes?: number[];
  /** Its position on each of its own axes; only those that run along no outer axis count. 0 unless given. */
  index?: number[];
}

export interface Document {
  name: string;
  text: string;
}

/** The half of a file format that knows where things are. */
export interface Reader {
  /** Reads the metadata at an address. */
  open(shelf: Shelf, request: OpenRequest): Promise<Opened>;
  /** The plate or well that the address lies in, outermost first. It never fails: what cannot be read is left out. */
  ancestors?(shelf: Shelf, url: string): Promise<Ancestor[]>;
  /** The metadata at an address as the file has it, for people to read. An image's includes that of its levels. */
  documents?(shelf: Shelf, url: string, levels: Level[]): Promise<Document[]>;
  /**
   * For a level whose pieces lie on no grid: those that may meet the chunk at `coords`, from bottom to top.
   * `undefined` for a level whose chunks are fetched.
   */
  inlays?(shelf: Shelf, url: string, level: Level, coords: number[]): Promise<Inlay[] | undefined>;
  /** The stored bytes of the chunk at `coords` in the level's chunk grid, or `undefined` if it is not stored. */
  fetchChunk(shelf: Shelf, url: string, level: Level, coords: number[]): Promise<Uint8Array | undefined>;
}

/** The half that turns bytes into pixels. It runs in other workers than the reader, and shares no state with it. */
export interface ChunkDecoder {
  /** Loads what a level's chunks will need, or refuses it if they cannot be decoded. */
  prepare(level: Level): Promise<void>;
  decodeChunk(level: Level, bytes: Uint8Array): Promise<Chunk>;
}

/** A format that lies in a file. This much of it comes with every worker, so it imports nothing large. */
export interface FileFormat {
  /** As in `Image.reader` and `&reader=`. */
  name: string;
  /** Other words for it in `&reader=`, besides its title and extensions. */
  aliases?: string[];
  /** For messages. */
  title: string;
  /** In lower case, with the dot. They only order the attempts. */
  extensions: string[];
  /** Why a file that begins so is not of this format, as in "no TIFF header"; `undefined` if it seems to be. */
  objection(head: Uint8Array): string | undefined;
  reader(): Promise<Reader>;
  decoder(): Promise<ChunkDecoder>;
}
