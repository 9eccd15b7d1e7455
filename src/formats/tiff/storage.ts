import type { Level } from "../../model/image.ts";
import type { Layout } from "./layout.ts";

export interface Storage {
  /** Its position in the file. */
  series: number;
  /** Where the level lies: among the series' own levels, and among the SubIFDs of the pages of that one. */
  level: number;
  subDirectory?: number;
  /** That of its first page. */
  layout: Layout;
  /** Its values are looked up in the palette, and given as red, green and blue along a further axis. */
  isColored?: boolean;
}

/** The storage of a level that this reader made. */
export function storageOf(level: Level): Storage {
  return level.storage as Storage;
}
