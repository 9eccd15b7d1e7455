import { deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { inflateMembers } from "./deflate-members.ts";

const DATA = Uint8Array.from({ length: 4000 }, (_, i) => (i * i) % 251);
const joined = (...parts) => new Uint8Array(Buffer.concat(parts));

test.each([
  ["deflate", deflateSync(DATA)],
  ["deflate", deflateSync(DATA, { level: 0 })],
  ["deflate-raw", deflateRawSync(DATA)],
  ["gzip", gzipSync(DATA)],
  ["gzip", joined(gzipSync(DATA.subarray(0, 99)), gzipSync(DATA.subarray(99)))],
])("%s may have bytes after its end, but must be whole and fit", (format, stream) => {
  expect(inflateMembers(joined(stream, Buffer.alloc(11)), format, DATA.length)).toEqual(DATA);
  expect(() => inflateMembers(joined(stream), format, DATA.length - 1)).toThrow(/inflates past|damaged/);
  expect(() => inflateMembers(joined(stream.subarray(0, -3)), format, DATA.length)).toThrow("damaged");
});

test.each([
  ["deflate", deflateSync],
  ["gzip", gzipSync],
])("the checksum of %s is verified", (format, compress) => {
  const stream = joined(compress(DATA, { level: 0 }));
  stream[1000] ^= 1;
  expect(() => inflateMembers(stream, format, DATA.length)).toThrow("damaged");
});
