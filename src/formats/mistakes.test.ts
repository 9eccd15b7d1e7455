import { expect, onTestFinished, test } from "vitest";
import { startDataServer } from "../../e2e/support/data-server.ts";
import { decoding } from "../../test/viewer.ts";
import { createHttpStore } from "../stores/http/store.ts";
import { Library } from "../workers/library.ts";

const demand = { signal: new AbortController().signal, priority: () => 0 };
const PAGE = "<!doctype html><title>Sign in</title>";
const POINTER = `version https://git-lfs.github.com/spec/v1\noid sha256:${"0".repeat(64)}\nsize 12345\n`;

const ANSWERS = {
  "is absent": [(response) => response.writeHead(404).end(PAGE), /There is no file at .*a\.tif/],
  "is private": [(response) => response.writeHead(403).end(), /403/],
  "is empty": [(response) => response.writeHead(200, { "Content-Length": 0 }).end(), /a\.tif is empty/],
  "is empty to a server of ranges": [
    (response) => response.writeHead(416, { "Content-Range": "bytes */0" }).end(),
    /a\.tif is empty/,
  ],
  "is a web page": [(response) => response.writeHead(200, { "Content-Type": "text/html" }).end(PAGE), /page about it/],
  "is a Git LFS pointer": [(response) => response.end(POINTER), /Git LFS pointer.*git lfs pull/],
  "is large, and sent only whole": [
    (response) =>
      response
        .writeHead(200, { "Content-Length": 2 ** 34 })
        .write(Buffer.from("II*\0\0\0\0\x70".padEnd(2 ** 16, "\0"))),
    /Range/,
  ],
};

test.each(Object.entries(ANSWERS))("a file that %s is explained", async (_, [answer, says]) => {
  const data = await startDataServer();
  onTestFinished(() => data.close());
  data.intercept((path, _request, response) => {
    if (path === "a.tif") answer(response);
    return path === "a.tif";
  });
  const library = new Library(createHttpStore([]), decoding);
  await expect(library.open({ url: data.url("a.tif") }, demand)).rejects.toThrow(says);
});
