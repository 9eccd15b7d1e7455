/** ImageJ's binary metadata: a header that lists kinds of entry with a count for each, and then the entries. */

import { viewOf } from "../../../codecs/codec.ts";
import { range } from "../../../model/numbers.ts";
import type { Document } from "../../reader.ts";
import { damageAsAbsent } from "../chain.ts";
import type { Directory } from "../directory.ts";
import type { Palette } from "../palette.ts";
import { TAG } from "../tags.ts";

export interface Extras {
  /** One for each plane. */
  labels: string[];
  /** The low and the high display limit of each channel in turn. */
  ranges: number[];
  palettes: Palette[];
  documents: Document[];
}

const PALETTE_SIZE = 256;
/** Labels can hold a whole header for each plane, and are not worth a long wait. */
const MOST_BYTES = 16 * 2 ** 20;

async function readEntries(page: Directory): Promise<Map<string, Uint8Array[]>> {
  const entries = new Map<string, Uint8Array[]>();
  const field = page.field(TAG.IJMetadata);
  if (!field || field.bytes > MOST_BYTES) return entries;
  const [bytes, [headerLength = 0, ...lengths] = []] = await Promise.all([
    page.bytes(field),
    page.numbers(TAG.IJMetadataByteCounts, 0, field.bytes).catch(damageAsAbsent),
  ]);
  if (!bytes || headerLength > bytes.length) return entries;
  let [at, next] = [headerLength, 0];
  for (let item = 4; item + 8 <= headerLength; item += 8) {
    const letters = [...bytes.subarray(item, item + 4)];
    const count = viewOf(bytes).getUint32(item + 4, page.little);
    const values = lengths.slice(next, next + count).map((length) => {
      at += length;
      return bytes.subarray(at - length, at);
    });
    next += count;
    entries.set(String.fromCharCode(...(page.little ? letters.reverse() : letters)), values);
  }
  return entries;
}

export async function readExtras(page: Directory): Promise<Extras> {
  const entries = await readEntries(page);
  const decoder = new TextDecoder(page.little ? "utf-16le" : "utf-16be");
  const texts = (kind: string) => (entries.get(kind) ?? []).map((bytes) => decoder.decode(bytes));
  const [limits = new Uint8Array()] = entries.get("rang") ?? [];
  const labels = texts("labl");
  const documents = [
    { name: "ImageJ info", text: texts("info").join("\n") },
    {
      name: "ImageJ properties",
      text: texts("prop")
        .map((text, i) => (i % 2 === 0 ? `${text} = ` : `${text}\n`))
        .join(""),
    },
    { name: "ImageJ labels", text: labels.join("\n") },
  ];
  return {
    labels,
    ranges: range(limits.length >> 3).map((i) => viewOf(limits).getFloat64(8 * i, page.little)),
    palettes: (entries.get("luts") ?? []).map((bytes) =>
      range(3).map((i) => [...bytes.subarray(i * PALETTE_SIZE, (i + 1) * PALETTE_SIZE)]),
    ),
    documents: documents.filter(({ text }) => text.trim() !== ""),
  };
}
