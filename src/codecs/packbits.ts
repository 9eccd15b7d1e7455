/** The run-length coding of section 9 of TIFF 6.0. */

import { type Decode, damaged } from "./codec.ts";
import { Output } from "./output.ts";

const NO_OPERATION = 128;

export const decode: Decode = (bytes, { most }) => {
  const output = new Output(most);
  for (let at = 0; at < bytes.length; ) {
    const head = bytes[at++] ?? 0;
    // Some writers pad a stream to an even length.
    if (head === NO_OPERATION || (head === 0 && at === bytes.length)) continue;
    if (head < NO_OPERATION) {
      output.append(bytes, at, head + 1);
      at += head + 1;
    } else {
      if (at === bytes.length) throw damaged();
      output.fill(bytes[at++] ?? 0, 257 - head);
    }
  }
  return output.made;
};
