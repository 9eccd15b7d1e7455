import { type Decode, damaged } from "../codec.ts";
import { Output } from "../output.ts";

/** A distance of this much is followed by two bytes that add to it. */
const FAR = 8191;

/** The top three bits of each control byte are 0 before literals, or else begin the length of a match. */
export const decode: Decode = (bytes, { most }) => {
  const output = new Output(most);
  let at = 0;
  const next = () => {
    if (at === bytes.length) throw damaged();
    return bytes[at++] ?? 0;
  };
  while (at < bytes.length) {
    // A stream begins with literals, and has other uses for the top bits there.
    const control = at === 0 ? next() & 31 : next();
    let length = control >> 5;
    if (length === 0) {
      output.append(bytes, at, control + 1);
      at += control + 1;
      continue;
    }
    for (let more = length === 7 ? 255 : 0; more === 255; length += more) more = next();
    let distance = ((control & 31) << 8) | next();
    if (distance === FAR) distance += (next() << 8) | next();
    output.repeat(distance + 1, length + 2);
  }
  return output.made;
};
