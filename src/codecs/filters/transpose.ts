import { nth } from "../../model/numbers.ts";
import type { Decode, EncodedLayout } from "../codec.ts";
import { layoutIn, orderIn } from "../settings.ts";
import { checkFills, sizeOf, stridesOf, widthOf } from "../values.ts";

export const encodedLayout: EncodedLayout = (layout, configuration) => ({
  ...layout,
  shape: orderIn(configuration, layout.shape.length).map((axis) => nth(layout.shape, axis)),
});

export const decode: Decode = (bytes, { configuration = {}, layout }) => {
  const stated = layoutIn({}, layout);
  checkFills(bytes, sizeOf(stated));
  const [{ shape }, width] = [stated, widthOf(stated)];
  const strides = stridesOf(shape, orderIn(configuration, shape.length));
  const decoded = new Uint8Array(bytes.length);
  let to = 0;
  const copy = (axis: number, from: number) => {
    if (axis === shape.length) for (let byte = 0; byte < width; byte++) decoded[to++] = bytes[from * width + byte] ?? 0;
    else for (let i = 0; i < nth(shape, axis); i++) copy(axis + 1, from + i * nth(strides, axis));
  };
  copy(0, 0);
  return decoded;
};
