import { workbench } from "./blosc/decode.ts";
import { checkSize, type Decode, damaged, viewOf } from "./codec.ts";

/** One LZ4 block behind its decoded length, as numcodecs frames it. */
export const decode: Decode = async (bytes, { most }) => {
  if (bytes.length < 4) throw damaged();
  const size = viewOf(bytes).getUint32(0, true);
  checkSize(size, most);
  if (!workbench) return (await import("numcodecs/lz4")).default.fromConfig({ id: "lz4" }).decode(bytes);
  workbench.begin(size);
  workbench.putLz4(bytes.subarray(4), 0, size);
  return workbench.block.slice();
};
