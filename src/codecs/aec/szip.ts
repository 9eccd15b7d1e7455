/** SZIP, as HDF5 uses it: each line of pixels is padded to whole blocks, and is one interval of the coder. */

import { checkSize, type Decode, damaged, viewOf } from "../codec.ts";
import { unshuffleBytes } from "../filters/shuffle.ts";
import { integerIn } from "../settings.ts";
import { decodeRice } from "./rice.ts";

const OPTIONS = { bigEndian: 16, predicted: 32 };
const HEADER_BYTES = 4;

export const decode: Decode = (bytes, { most, configuration = {} }) => {
  const options = integerIn(configuration, "options_mask", [0, 2 ** 31]);
  const depth = integerIn(configuration, "bits_per_pixel", [1, 64]);
  const blockSize = integerIn(configuration, "pixels_per_block", [2, 64]);
  const line = integerIn(configuration, "pixels_per_scanline", [1, 4096]);
  // The widest pixels are shuffled, and coded as bytes.
  const isShuffled = depth === 32 || depth === 64;
  const coding = {
    bits: isShuffled ? 8 : integerIn(configuration, "bits_per_pixel", [1, 32]),
    blockSize,
    interval: Math.ceil(line / blockSize),
    isPredicted: (options & OPTIONS.predicted) !== 0,
    bigEndian: (options & OPTIONS.bigEndian) !== 0,
  };
  const hasHeader = configuration.header !== false;
  if (hasHeader && bytes.length < HEADER_BYTES) throw damaged();
  const size = hasHeader ? viewOf(bytes).getUint32(0, true) : most;
  checkSize(size, most);
  const decoded = decodeRice(bytes.subarray(hasHeader ? HEADER_BYTES : 0), coding, size, line);
  if (hasHeader && decoded.length !== size) throw damaged();
  return isShuffled ? unshuffleBytes(decoded, depth / 8) : decoded;
};
