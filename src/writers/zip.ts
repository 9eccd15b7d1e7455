/** A zip archive of uncompressed entries, in Zip64. */

import { crc32 } from "../codecs/checksums/crc32.ts";
import { pack, utf8 } from "./bytes.ts";
import { type Bytes, Spool } from "./spool.ts";

export interface ZipEntry {
  name: Bytes;
  size: number;
  crc: number;
  /** Of its header, within its section. */
  offset: number;
}

/** Entries that follow one another. */
export interface Section {
  entries: ZipEntry[];
  blob: Blob;
}

const SIGNATURE = { local: 0x04034b50, central: 0x02014b50, end64: 0x06064b50, locator: 0x07064b50, end: 0x06054b50 };
const ZIP64_VERSION = 45;
const UTF8_NAMES = 0x800;
/** 1 January 1980, so that the same region always gives the same bytes. */
const DATE = 0x21;
/** A field that holds this says that its value is in a Zip64 record. */
const FULL = { short: 0xffff, long: 0xffffffff };

/** The fields that an entry's two headers share. */
function describe({ name, size, crc }: ZipEntry, extraBytes: number): Bytes {
  return pack([
    [2, ZIP64_VERSION],
    [2, UTF8_NAMES],
    [4, 0],
    [2, DATE],
    [4, crc],
    [4, size],
    [4, size],
    [2, name.length],
    [2, extraBytes],
  ]);
}

export class SectionWriter {
  readonly #entries: ZipEntry[] = [];
  readonly #spool = new Spool();

  /** An entry is less than 4 GiB. */
  add(path: string, parts: Bytes[]): Promise<void> {
    const entry = {
      name: utf8(path),
      size: parts.reduce((sum, { length }) => sum + length, 0),
      crc: parts.reduce((crc, part) => crc32(part, crc), 0),
      offset: this.#spool.size,
    };
    this.#entries.push(entry);
    return this.#spool.append(pack([[4, SIGNATURE.local]]), describe(entry, 0), entry.name, ...parts);
  }

  async close(): Promise<Section> {
    return { entries: this.#entries, blob: await this.#spool.close() };
  }
}

function listingOf(entry: ZipEntry, offset: number): Bytes[] {
  const extra =
    offset < FULL.long
      ? pack([])
      : pack([
          [2, 1],
          [2, 8],
          [8, offset],
        ]);
  const start = pack([
    [4, SIGNATURE.central],
    [2, ZIP64_VERSION],
  ]);
  // The comment's length, the disk and the attributes are all 0.
  const place = pack([
    [2, 0],
    [8, 0],
    [4, Math.min(offset, FULL.long)],
  ]);
  return [start, describe(entry, extra.length), place, entry.name, extra];
}

function endOf(count: number, size: number, offset: number, comment: Bytes): Bytes[] {
  const [few, short, near] = [Math.min(count, FULL.short), Math.min(size, FULL.long), Math.min(offset, FULL.long)];
  return [
    pack([
      [4, SIGNATURE.end64],
      [8, 44],
      [2, ZIP64_VERSION],
      [2, ZIP64_VERSION],
      [8, 0],
    ]),
    pack([count, count, size, offset].map((value) => [8, value])),
    pack([
      [4, SIGNATURE.locator],
      [4, 0],
      [8, offset + size],
      [4, 1],
    ]),
    pack([
      [4, SIGNATURE.end],
      [4, 0],
      [2, few],
      [2, few],
      [4, short],
      [4, near],
      [2, comment.length],
    ]),
    comment,
  ];
}

export async function joinSections(sections: Section[], comment: string, type: string): Promise<Blob> {
  const directory = new Spool();
  let [start, count] = [0, 0];
  for (const { entries, blob } of sections) {
    for (const entry of entries) await directory.append(...listingOf(entry, start + entry.offset));
    start += blob.size;
    count += entries.length;
  }
  await directory.append(...endOf(count, directory.size, start, utf8(comment)));
  return new Blob([...sections.map(({ blob }) => blob), await directory.close()], { type });
}
