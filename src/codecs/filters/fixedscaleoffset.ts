import type { Decode } from "../codec.ts";
import { numberIn } from "../settings.ts";
import { valuesIn } from "../values.ts";
import { numbersOf, roundingOf, storedAs, typesIn } from "./convert.ts";

export { encodedLayout } from "./convert.ts";

export const decode: Decode = (bytes, { configuration = {}, layout }) => {
  const { decoded, encoded } = typesIn(configuration, layout);
  const round = roundingOf(encoded.dtype);
  const [scale, offset] = [round(numberIn(configuration, "scale")), round(numberIn(configuration, "offset"))];
  const values = new Float64Array(numbersOf(valuesIn(bytes, encoded)));
  for (let i = 0; i < values.length; i++) values[i] = round(round((values[i] ?? 0) / scale) + offset);
  return storedAs(values, decoded);
};
