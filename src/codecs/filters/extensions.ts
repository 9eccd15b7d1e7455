/** The extensions of Zarr v3 that act on each value, which zarrita has. */

import { registry } from "zarrita";
import type { PixelArray } from "../../model/pixels.ts";
import type { CodecModule, Configuration, Layout, ValueType } from "../codec.ts";
import { layoutIn, typeIn } from "../settings.ts";
import { valuesIn } from "../values.ts";
import { storedAs } from "./convert.ts";

/** zarrita needs a Float16Array for those, which not every browser has. */
const nameOf = ({ dtype }: ValueType) => (dtype === "float16" ? "float32" : dtype);

function extension(name: string): CodecModule {
  const encodedLayout = (layout: Layout, configuration: Configuration) => ({
    ...layout,
    ...typeIn(configuration, "data_type", layout),
  });
  return {
    encodedLayout,
    async decode(bytes, { configuration = {}, layout }) {
      const decoded = layoutIn({}, layout);
      const encoded = encodedLayout(decoded, configuration);
      const { shape } = decoded;
      const entry = await registry.get(name)?.();
      const codec = entry?.fromConfig(configuration, { dataType: nameOf(decoded), shape, codecs: [], fillValue: null });
      // Its codecs are declared to take and give bytes, even those that act on arrays.
      const decode = codec?.decode.bind(codec) as unknown as (chunk: object) => { data: PixelArray };
      const { data } = decode({ data: valuesIn(bytes, encoded), shape });
      return storedAs(data, decoded);
    },
  };
}

export const castValue = extension("cast_value");
export const scaleOffset = extension("scale_offset");
