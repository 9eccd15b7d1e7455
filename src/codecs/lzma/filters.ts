import { Unsupported } from "../codec.ts";
import { accumulate } from "../filters/runs.ts";

/** The ids that both xz and Python give the filters. */
export const FILTERS = { delta: 0x03, lzma2: 0x21 };

export interface Filter {
  id: unknown;
  distance: number;
}

/** Undoes, in place, the filters that came before the compression. All but delta are for machine code. */
export function unfilter(bytes: Uint8Array, filters: Filter[]): void {
  for (const { id, distance } of filters.toReversed()) {
    if (id !== FILTERS.delta)
      throw new Unsupported(`it has filter ${JSON.stringify(id)}, and only delta can be undone`);
    accumulate(bytes, bytes.length, distance);
  }
}
