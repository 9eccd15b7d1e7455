/** The one codec that imagecodecs has for all checksums. */

import { concatenate } from "../../stores/collect.ts";
import { type Decode, fromBase64 } from "../codec.ts";
import { badSetting, integerIn } from "../settings.ts";
import { adler32 } from "./adler32.ts";
import { reflectedCrc } from "./crc.ts";
import { crc32 } from "./crc32.ts";
import { fletcher32 } from "./fletcher32.ts";
import { type Checksum, unseal } from "./sealed.ts";

export { encodedLayout } from "./sealed.ts";

/** HDF5 has the polynomial of CRC-32, but back to front. */
const hdf5Crc = reflectedCrc(0x04c11db7);

const KINDS = new Map<unknown, { checksum: Checksum; atStart: boolean }>([
  ["adler32", { checksum: adler32, atStart: true }],
  ["crc32", { checksum: crc32, atStart: true }],
  ["fletcher32", { checksum: fletcher32, atStart: false }],
  ["h5crc", { checksum: (bytes) => hdf5Crc(bytes), atStart: false }],
]);

export const decode: Decode = (bytes, { configuration = {} }) => {
  const { kind = "crc32", value, prefix, prepend, byteorder } = configuration;
  const known = KINDS.get(kind);
  if (!known) throw badSetting("kind", kind);
  const seed = typeof value === "number" ? integerIn(configuration, "value", [0, 2 ** 32 - 1]) : undefined;
  const before = fromBase64(typeof prefix === "string" ? prefix : "");
  const checksum: Checksum = (data) => known.checksum(before.length ? concatenate([before, data]) : data, seed);
  return unseal(bytes, checksum, Boolean(prepend ?? known.atStart), byteorder !== "big" && byteorder !== ">");
};
