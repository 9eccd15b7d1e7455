import type { Decode } from "../codec.ts";
import { valuesIn } from "../values.ts";
import { storedAs, typesIn } from "./convert.ts";

export { encodedLayout } from "./convert.ts";

/** Also all that can be undone of numcodecs' quantize. */
export const decode: Decode = (bytes, { configuration = {}, layout }) => {
  const { decoded, encoded } = typesIn(configuration, layout);
  return storedAs(valuesIn(bytes, encoded), decoded);
};
