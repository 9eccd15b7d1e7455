import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { type DataServer, startDataServer } from "../../../e2e/support/data-server.ts";
import type { Store } from "../store.ts";
import { isMixedContent } from "./diagnose.ts";
import { createHttpStore } from "./store.ts";

const FILE = Uint8Array.from({ length: 1000 }, (_, index) => (index * 7 + (index >> 8)) % 256);
const LARGE = new Uint8Array(400_000).map((_, index) => index % 251);
const PAGE = Buffer.from(`\ufeff\n<!-- app -->\n<!DOCTYPE html><html><body>${"Welcome. ".repeat(20)}</body></html>`);
const MIB = 2 ** 20;

let data: DataServer;
let store: Store;
let waits: number[];

function storeWith({ access = [], stallMs = 20_000, wait = async (ms) => void waits.push(ms) }) {
  return createHttpStore(access, { stallMs, wait });
}

const read = (path, options) => store.read(data.url(path), options);
const codeOf = (reading) => reading.then(() => "no error").catch((error) => error.code);
const asked = () => data.requests.splice(0).map(({ method, range }) => (method === "HEAD" ? method : range));
const isSuffix = (request) => request.headers.range?.startsWith("bytes=-");

/** Answers, in place of the server, the first `times` requests for which `when` holds. */
function answer(when, respond, times = Infinity) {
  let left = times;
  return data.intercept((path, request, response) => {
    if (!when(request, path) || left-- <= 0) return false;
    respond(response, request, path);
    return true;
  });
}
const always = () => true;
const absent = (_, path) => !data.files.has(path);
const status = (code, headers) => (response) => response.writeHead(code, headers).end();

/** Drops a header from every answer for which `when` holds. */
function hide(header, when = always) {
  data.intercept((_, request, response) => {
    if (!when(request)) return;
    const { writeHead } = response;
    response.writeHead = (code, headers = {}) => {
      response.removeHeader(header);
      delete headers[header];
      return writeHead.call(response, code, headers);
    };
  });
}

/** Sends zeros for as long as they are taken, up to 1 GiB. */
function flood(headers) {
  const sent = { bytes: 0 };
  answer(always, (response, request) => {
    response.writeHead(200, headers);
    const more = () => {
      sent.bytes += MIB;
      if (sent.bytes < 1024 * MIB) response.write(Buffer.alloc(MIB), (error) => error || more());
    };
    if (request.method === "HEAD") response.end();
    else more();
  });
  return sent;
}

beforeEach(async () => {
  data = await startDataServer();
  data.files.set("a", FILE).set("b", FILE.toReversed()).set("large", LARGE);
  waits = [];
  store = storeWith({});
});

afterEach(async () => {
  vi.unstubAllGlobals();
  await data.close();
});

describe("a well-behaved server", () => {
  test("gives a file, a span and a suffix in one request each", async () => {
    expect(await read("a")).toEqual(FILE);
    expect(await read("a", { range: { offset: 10, length: 5 } })).toEqual(FILE.slice(10, 15));
    expect(await read("a", { range: { suffix: 20 } })).toEqual(FILE.slice(-20));
    expect(await read("a", { range: { suffix: 2000, atMost: true } })).toEqual(FILE);
    expect(await read("none")).toBeUndefined();
    expect(asked()).toEqual([undefined, "bytes=10-14", "bytes=-20", "bytes=-2000", undefined]);
  });

  test("gives what it has of a span that may be short, in one request", async () => {
    expect(await read("a", { range: { offset: 990, length: 50, atMost: true } })).toEqual(FILE.slice(990));
    expect(await read("a", { range: { offset: 2000, length: 50, atMost: true } })).toEqual(new Uint8Array());
    expect(asked()).toEqual(["bytes=990-1039", "bytes=2000-2049"]);
  });

  test.each([{ offset: 990, length: 11 }, { offset: 1000, length: 1 }, { suffix: 1001 }])(
    "has too few bytes for %j",
    async (range) => {
      expect(await codeOf(read("a", { range }))).toBe("truncated");
    },
  );

  test("has no suffix of an empty file", async () => {
    data.files.set("empty", new Uint8Array());
    expect(await codeOf(read("empty", { range: { suffix: 4 } }))).toBe("truncated");
  });
});

describe("limits", () => {
  test("a body past its limit is stopped early", async () => {
    const sent = flood({});
    await expect(read("a", { limit: { bytes: MIB, name: "a table" } })).rejects.toThrow("limit of 1 MiB for a table");
    expect(sent.bytes).toBeLessThan(64 * MIB);
    await expect.poll(() => data.inFlight).toBe(0);
  });

  test("a metadata document is refused by its declared length", async () => {
    flood({ "Content-Length": 256 * MIB + 1 });
    await expect(read("a", { shared: true })).rejects.toThrow("limit of 256 MiB for a metadata document");
  });

  test("a body may be as long as its limit, and a range past it is not asked for", async () => {
    expect(await read("a", { limit: { bytes: 1000, name: "a file" } })).toEqual(FILE);
    expect(await codeOf(read("a", { range: { offset: 0, length: 2 ** 31 } }))).toBe("limit");
    expect(data.requests).toHaveLength(1);
  });
});

describe("a web page in place of an absent file", () => {
  const ranges = [undefined, { offset: 20, length: 30 }, { offset: 5000, length: 30 }, { suffix: 20 }];

  test.each(ranges)("is absent when sent whole for the range %j", async (range) => {
    answer(absent, (response) => response.end(PAGE));
    expect(await read("none", { range })).toBeUndefined();
  });

  test.each(ranges)("is absent when the server follows the range %j on it", async (range) => {
    data.files.set("none", PAGE);
    data.intercept((_, __, response) => void response.setHeader("Content-Type", "text/html"));
    expect(await read("none", { range })).toBeUndefined();
  });

  test("may be a fragment, if it is labelled as HTML", async () => {
    answer(absent, (response) => response.setHeader("Content-Type", "text/html").end("<h1>Not found</h1>"));
    expect(await read("none")).toBeUndefined();
  });

  test.each(["<<<<<<<<", "<a \0\x01", '<?xml version="1.0"?><OME>', "   "])(
    "is not %j, whatever its label",
    async (text) => {
      data.files.set("raw", Buffer.from(text));
      data.intercept((_, __, response) => void response.setHeader("Content-Type", "text/html"));
      expect(await read("raw")).toHaveLength(text.length);
      expect(await read("raw", { range: { offset: 1, length: 2 } })).toHaveLength(2);
    },
  );
});

describe("access that lapses", () => {
  test("a 403 for absent keys stays a denial, and many of them share few checks", async () => {
    answer(absent, status(403));
    await read("a");
    const release = data.hold(/^a$/);
    const codes = Promise.all(Array.from({ length: 40 }, (_, index) => codeOf(read(`none/${index}`))));
    await expect.poll(() => data.requests.length).toBe(42);
    release();
    expect(new Set(await codes)).toEqual(new Set(["access-denied"]));
    expect(data.requests.filter(({ path }) => path === "a").length).toBeLessThan(10);
  });

  test("a refused probe for metadata costs no check", async () => {
    answer(absent, status(403));
    await read("a");
    expect(await codeOf(read("none", { shared: true }))).toBe("access-denied");
    expect(data.requests).toHaveLength(2);
  });

  test.each([
    ["403", status(403)],
    ["a sign-in page", (response) => response.end(PAGE)],
  ])("is not taken for absence, even just after an absent key, when the answer is %s", async (_, refuse) => {
    answer(absent, refuse);
    await read("a");
    expect(await codeOf(read("none"))).not.toBe("access-lapsed");
    const renew = answer(always, refuse);
    expect(await codeOf(read("b"))).toBe("access-lapsed");
    expect(await codeOf(read("b", { shared: true }))).toBe("access-lapsed");
    renew();
    expect(await codeOf(read("none"))).not.toBe("access-lapsed");
  });

  test("one signature does not vouch for another", async () => {
    await store.read(`${data.url("a")}?sig=old`);
    await store.read(`${data.url("a")}?sig=new`);
    answer((request) => request.url.endsWith("old"), status(403));
    expect(await codeOf(store.read(`${data.url("b")}?sig=old`))).toBe("access-lapsed");
  });

  test("a shard whose index was given is not absent", async () => {
    await read("b", { range: { suffix: 20 } });
    await read("a");
    answer((_, path) => path === "b", status(403));
    expect(await codeOf(read("b", { range: { offset: 0, length: 20 } }))).toBe("access-lapsed");
  });
});

describe("a server that ignores Range", () => {
  const ignoreRanges = () => data.intercept((_, request) => void delete request.headers.range);

  test.each(["Content-Length", "nothing"])("is asked once for a small file, when it leaves out %s", async (header) => {
    ignoreRanges();
    hide(header);
    expect(await read("a", { range: { suffix: 20 } })).toEqual(FILE.slice(-20));
    (await read("a", { range: { offset: 0, length: 1000 } })).fill(0);
    expect(await read("a", { range: { offset: 5, length: 5 } })).toEqual(FILE.slice(5, 10));
    expect(await codeOf(read("a", { range: { offset: 999, length: 2 } }))).toBe("truncated");
    expect(data.requests).toHaveLength(1);

    expect(await read("large", { range: { suffix: 20 } })).toEqual(LARGE.slice(-20));
    asked();
    const parts = await Promise.all([1, 2, 3].map((offset) => read("b", { range: { offset, length: 1 } })));
    expect(parts.map(([byte]) => byte)).toEqual([FILE[998], FILE[997], FILE[996]]);
    expect(data.requests).toHaveLength(1);
  });

  test.each([{ "Content-Length": 10 * 2 ** 30 }, {}])(
    "has a huge file refused early, with headers %j",
    async (headers) => {
      const sent = flood(headers);
      for (const range of [{ suffix: 20 }, { offset: 0, length: 20 }, { offset: 20, length: 20 }]) {
        await expect(read("a", { range })).rejects.toThrow(/sent whole.*Turn on HTTP Range/);
      }
      expect(sent.bytes).toBeLessThan(("Content-Length" in headers ? 64 : 128) * MIB);
      await expect.poll(() => data.inFlight).toBe(0);
    },
  );
});

describe("a server that bends ranges", () => {
  const rewrite = (change) =>
    data.intercept((_, { headers }) => {
      if (headers.range) headers.range = change(headers.range);
    });

  const SUFFIX_FAULTS = {
    "is followed": () => {},
    "gets 416": () => answer(isSuffix, status(416)),
    "gets 400": () => answer(isSuffix, status(400)),
    "gets the whole file": () => rewrite((range) => (range.includes("=-") ? "" : range)),
    "gets the first bytes and one more": () => rewrite((range) => range.replace("=-", "=0-")),
    "gets just the first bytes": () => rewrite((range) => range.replace(/=-(\d+)/, (_, count) => `=0-${count - 1}`)),
  };
  const isHead = (request) => request.method === "HEAD";
  const SIZE_FAULTS = {
    "Content-Range is visible": () => {},
    "Content-Range is hidden": () => hide("Content-Range"),
    "Content-Range is hidden and HEAD is refused": () => [hide("Content-Range"), answer(isHead, status(403))],
    "Content-Range is hidden and HEAD has no length": () => [hide("Content-Range"), hide("Content-Length", isHead)],
  };

  describe.each(Object.keys(SUFFIX_FAULTS))("where a suffix %s", (suffixFault) => {
    test.each(Object.keys(SIZE_FAULTS))(
      "and %s, gives the last bytes, the second time more cheaply",
      async (sizeFault) => {
        SUFFIX_FAULTS[suffixFault]();
        SIZE_FAULTS[sizeFault]();
        expect(await read("large", { range: { suffix: 20 } })).toEqual(LARGE.slice(-20));
        asked();
        expect(await read("b", { range: { suffix: 20 } })).toEqual(FILE.slice(0, 20).reverse());
        expect(asked()).toHaveLength(suffixFault === "is followed" ? 1 : 2);
        expect(await read("a", { range: { suffix: 2000, atMost: true } })).toEqual(FILE);
        expect(await read("none", { range: { suffix: 20 } })).toBeUndefined();
      },
    );
  });

  describe.each(Object.keys(SUFFIX_FAULTS))("where a suffix %s, and would need a preflight", (suffixFault) => {
    test.each(Object.keys(SIZE_FAULTS))("and %s, gives the last bytes", async (sizeFault) => {
      vi.stubGlobal("location", { origin: "http://viewer.test" });
      SUFFIX_FAULTS[suffixFault]();
      SIZE_FAULTS[sizeFault]();
      expect(await read("large", { range: { suffix: 20 } })).toEqual(LARGE.slice(-20));
      if (sizeFault === "Content-Range is visible") expect(asked()).toEqual(["bytes=0-1023", "bytes=399980-399999"]);
      expect(await read("b", { range: { suffix: 20 } })).toEqual(FILE.slice(0, 20).reverse());
      expect(await read("a", { range: { suffix: 2000, atMost: true } })).toEqual(FILE);
      expect(await read("none", { range: { suffix: 20 } })).toBeUndefined();
    });
  });

  test("by hiding Content-Range from another origin is asked for a size only once", async () => {
    vi.stubGlobal("location", { origin: "http://viewer.test" });
    hide("Content-Range");
    for (const path of ["large", "b"]) await read(path, { range: { suffix: 20 } });
    expect(asked()).toEqual(["bytes=0-1023", "bytes=-20", "bytes=-20"]);
  });

  test("and gives neither a suffix nor a size is told which header to send", async () => {
    answer(isSuffix, status(400));
    hide("Content-Range");
    hide("Content-Length");
    await expect(read("a", { range: { suffix: 20 } })).rejects.toThrow("Access-Control-Expose-Headers: Content-Range");
  });

  test("by sending less is asked for the rest", async () => {
    rewrite((range) => range.replace(/(\d+)-(\d+)/, (_, first, last) => `${first}-${Math.min(last, +first + 99)}`));
    expect(await read("a", { range: { offset: 5, length: 250 } })).toEqual(FILE.slice(5, 255));
  });

  test("by sending more is cut", async () => {
    rewrite((range) => range.replace(/\d+$/, ""));
    expect(await read("a", { range: { offset: 5, length: 10 } })).toEqual(FILE.slice(5, 15));
  });

  test.each(["Content-Range", "nothing"])("by sending another part is refused, when it hides %s", async (header) => {
    rewrite(() => "bytes=0-");
    hide(header);
    await expect(read("a", { range: { offset: 5, length: 10 } })).rejects.toThrow("another part");
  });
});

describe("a server in trouble", () => {
  test.each([408, 429, 500, 503])("is asked again after a %i", async (code) => {
    answer(always, status(code), 3);
    expect(await read("a")).toEqual(FILE);
  });

  test.each([400, 401, 403, 501])("is not asked again after a %i", async (code) => {
    answer(always, status(code));
    await expect(read("a")).rejects.toThrow(`HTTP ${code}`);
    expect(data.requests).toHaveLength(1);
  });

  test("is given up within seconds, after waits that grow and differ", async () => {
    answer(always, status(503));
    expect(await codeOf(read("a"))).toBe("http-status");
    const first = waits.splice(0);
    expect(first).toEqual(first.toSorted((a, b) => a - b));
    expect(first.reduce((sum, ms) => sum + ms)).toBeLessThan(4000);
    await codeOf(read("a"));
    expect(waits).not.toEqual(first);
  });

  test.each([
    ["seconds", () => "3", 3000, 3500],
    ["a date", () => new Date(Date.now() + 9000).toUTCString(), 4000, 9500],
    ["an hour, which is capped", () => "3600", 10_000, 10_500],
    ["nonsense", () => "soon", 1, 500],
  ])("may set Retry-After to %s", async (_, header, least, most) => {
    answer(always, status(429, { "Retry-After": header() }), 1);
    await read("a");
    expect(waits[0]).toBeGreaterThanOrEqual(least);
    expect(waits[0]).toBeLessThan(most);
  });

  test("is not waited for by a caller that aborts", async () => {
    const caller = new AbortController();
    store = storeWith({ wait: () => new Promise(() => caller.abort()) });
    answer(always, status(503));
    await expect(read("a", { signal: caller.signal })).rejects.toMatchObject({ name: "AbortError" });
    expect(data.requests).toHaveLength(1);
  });

  test("has its request cancelled by a caller that aborts", async () => {
    const caller = new AbortController();
    answer(always, () => caller.abort());
    await expect(read("a", { signal: caller.signal })).rejects.toMatchObject({ name: "AbortError" });
    await expect.poll(() => data.inFlight).toBe(0);
  });

  const begin = (response, then) => response.writeHead(200, { "Content-Length": 1000 }).write(FILE.slice(0, 500), then);

  test.each([
    ["is cut before the headers", (response) => response.destroy(), 20_000],
    ["is cut in the body", (response) => begin(response, () => response.destroy()), 20_000],
    ["stalls before the headers", () => {}, 200],
    ["stalls in the body", (response) => begin(response), 200],
  ])("whose connection %s is asked again, and never gives short bytes", async (_, fail, stallMs) => {
    store = storeWith({ stallMs });
    answer(always, fail, 1);
    expect(await read("a")).toEqual(FILE);
    answer(always, fail);
    expect(await codeOf(read("a"))).toBe("network");
  });

  test("that refuses the connection is given up at once, and named unless the device is offline", async () => {
    const gone = await startDataServer();
    await gone.close();
    await expect(store.read(gone.url("a"))).rejects.toThrow(/Could not reach 127.0.0.1/);
    expect(waits.reduce((sum, ms) => sum + ms)).toBeLessThan(300);
    vi.stubGlobal("navigator", { onLine: false });
    expect(await codeOf(store.read(gone.url("a")))).toBe("offline");
    expect(await read("a")).toEqual(FILE);
  });

  test("that drops each GET is not blamed on CORS", async () => {
    vi.stubGlobal("location", { origin: "http://localhost" });
    answer(
      (request) => request.method === "GET",
      (response) => response.destroy(),
    );
    expect(await codeOf(read("a"))).toBe("network");
  });
});

test.each([
  ["http://a.test/b", "https://viewer.test", true],
  ["http://localhost.test/b", "https://viewer.test", true],
  ["http://localhost:8000/b", "https://viewer.test", false],
  ["http://a.test/b", "http://viewer.test", false],
])("whether %s is mixed content for %s is %s", (url, page, expected) => {
  expect(isMixedContent(url, page)).toBe(expected);
});

describe("access settings", () => {
  let other: DataServer;
  let heard: unknown[];

  beforeEach(async () => {
    other = await startDataServer();
    onTestFinished(() => other.close());
    other.files.set("a", FILE);
    heard = [];
    for (const server of [data, other]) {
      server.intercept((_, { headers }) => void heard.push(headers.authorization ?? headers["x-key"]));
    }
    answer((_, path) => path === "moved", status(302, { Location: other.url("a") }));
  });

  test("go to their own origin only, even through a redirect", async () => {
    store = storeWith({ access: [{ origin: data.url(), headers: { Authorization: "Bearer 1" } }] });
    await read("a", { range: { suffix: 2 } });
    await store.read(other.url("a"));
    expect(await read("moved")).toEqual(FILE);
    expect(heard).toEqual(["Bearer 1", undefined, "Bearer 1", undefined]);
  });

  test.each([{ headers: { "X-Key": "1" } }, { cookies: true }])("%j stop at a redirect", async (settings) => {
    store = storeWith({ access: [{ origin: data.url(), ...settings }] });
    expect(await codeOf(read("moved"))).toBe("redirected");
    expect(other.requests).toEqual([]);
  });

  test("with a header that cannot be sent are refused, without showing its value", async () => {
    store = storeWith({ access: [{ origin: data.url(), headers: { Authorization: "secret…" } }] });
    await expect(read("a")).rejects.toThrow(/^(?!.*secret).*"Authorization" cannot be sent/);
  });
});

describe("a server that explains a failure", () => {
  const problem = (code, body) => (response) =>
    response.writeHead(code, { "Content-Type": "application/problem+json" }).end(body);

  beforeEach(() => void data.files.set("explained", FILE));

  test("is quoted, and not asked again if it says that this is of no use", async () => {
    answer(always, problem(500, '{"detail": "KeyError:\\n  no such plane", "retry": false}'));
    await expect(read("explained")).rejects.toThrow("HTTP 500: KeyError: no such plane");
    expect(asked()).toHaveLength(1);
  });

  test("is asked again for as long as it is still working, with no growing pause", async () => {
    answer(always, problem(503, '{"detail": "Computing.", "retry": true}'), 12);
    expect(await read("explained")).toEqual(FILE);
    expect(Math.max(...waits)).toBeLessThanOrEqual(250);
  });

  test("is treated as any other where its explanation cannot be read", async () => {
    answer(always, problem(500, '{"detail": '));
    await expect(read("explained")).rejects.toThrow("HTTP 500 for");
    expect(asked()).toHaveLength(5);
  });
});
