import { BitReader } from "../bit-reader.ts";
import { crc32 } from "../checksums/crc32.ts";
import { mismatch } from "../checksums/sealed.ts";
import { type Decode, damaged } from "../codec.ts";
import { decode as reverseBits } from "../filters/bitorder.ts";
import { Output } from "../output.ts";
import { bytesIn } from "../values.ts";
import { decodeBlock } from "./block.ts";

const MAGIC = { stream: 0x42_5a_68, block: 0x3141_5926_5359, end: 0x1772_4538_5090 };

/** bzip2 has the usual CRC-32, but takes all bits in the opposite order. */
function checksumOf(bytes: Uint8Array): number {
  const mirrored = reverseBits(bytesIn(Uint32Array.of(crc32(reverseBits(bytes)))));
  return new DataView(mirrored.buffer).getUint32(0);
}

function decodeStream(bits: BitReader, output: Output): void {
  const [magic, level] = [bits.read(24), bits.read(8) - "0".charCodeAt(0)];
  if (magic !== MAGIC.stream || level < 1 || level > 9) throw damaged();
  const scratch = new Uint8Array(100_000 * level);
  let combined = 0;
  for (let mark = bits.read(48); mark !== MAGIC.end; mark = bits.read(48)) {
    if (mark !== MAGIC.block) throw damaged();
    const [checksum, start] = [bits.read(32), output.length];
    decodeBlock(bits, scratch, output);
    if (checksumOf(output.made.subarray(start)) !== checksum) throw mismatch();
    combined = ((combined << 1) | (combined >>> 31)) ^ checksum;
  }
  if (bits.read(32) !== combined >>> 0) throw mismatch();
  bits.alignToByte();
}

/** One stream or several. As in Python, anything else after them is ignored. */
export const decode: Decode = (bytes, { most }) => {
  const [bits, output] = [new BitReader(bytes), new Output(most)];
  do decodeStream(bits, output);
  while (bits.peek(24) === MAGIC.stream);
  return output.made;
};
