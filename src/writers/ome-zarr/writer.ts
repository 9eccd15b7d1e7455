/** OME-Zarr 0.5 in one zip, as RFC-9 lays it out: the metadata first, and sharded arrays. */

import { Float16Array } from "@petamoriken/float16";
import { crc32c } from "../../codecs/checksums/crc.ts";
import { nth } from "../../model/numbers.ts";
import { compress, pack, utf8 } from "../bytes.ts";
import { tilesInSquare } from "../pyramid.ts";
import type { Bytes } from "../spool.ts";
import { type ExportPlan, unravel, type Writer } from "../writer.ts";
import { joinSections, SectionWriter } from "../zip.ts";
import { arrayDocument, groupDocument, shardSideOf, VERSION } from "./metadata.ts";

const COMMENT = JSON.stringify({ ome: { version: VERSION, zipFile: { centralDirectory: { jsonFirst: true } } } });

/** The chunks by their places in the shard, and then its index. Places past the edge of the array are marked empty. */
function shardOf(chunks: Map<number, Bytes>, side: number): Bytes[] {
  const index = new Uint8Array(16 * side ** 2).fill(0xff);
  let offset = 0;
  for (const [place, { length }] of chunks) {
    index.set(
      pack([
        [8, offset],
        [8, length],
      ]),
      16 * place,
    );
    offset += length;
  }
  return [...chunks.values(), index, pack([[4, crc32c(index)]])];
}

export function createWriter(plan: ExportPlan): Writer {
  const data = new SectionWriter();
  const filling = new Map<string, Map<number, Bytes>>();
  const sizes = plan.outer.map(({ size }) => size);
  return {
    async add(place, values) {
      const { plane, column, row } = place;
      const tier = nth(plan.tiers, place.tier);
      const side = shardSideOf(plan, tier);
      const isHalf = plan.dtype === "float16" && values instanceof Float32Array;
      const chunk = await compress(isHalf ? new Uint8Array(new Float16Array(values).buffer) : values, "gzip");
      const key = [place.tier, "c", ...unravel(plane, sizes), Math.floor(row / side), Math.floor(column / side)].join(
        "/",
      );
      if (side === 1) return data.add(key, [chunk]);
      const chunks = (filling.get(key) ?? new Map()).set((row % side) * side + (column % side), chunk);
      filling.set(key, chunks);
      if (chunks.size < tilesInSquare(tier, place, side)) return;
      filling.delete(key);
      await data.add(key, shardOf(chunks, side));
    },
    async finish(extremes) {
      const metadata = new SectionWriter();
      const add = (path: string, document: object) => metadata.add(path, [utf8(JSON.stringify(document, null, 2))]);
      await add("zarr.json", groupDocument(plan, extremes));
      for (const [i, tier] of plan.tiers.entries()) await add(`${i}/zarr.json`, arrayDocument(plan, tier));
      return joinSections([await metadata.close(), await data.close()], COMMENT, "application/zip");
    },
  };
}
