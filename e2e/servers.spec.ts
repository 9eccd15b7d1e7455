/** What only a browser shows: preflights, hidden headers and CORS. The rest is tested beside the stores. */

import { request as forward } from "node:http";
import { zipSync } from "fflate";
import { listen } from "../scripts/loopback.ts";
import { writeImage } from "../scripts/zarr/write.ts";
import { publish, speckle, speckled } from "./support/images.ts";
import { expectPicture, fitted, SMALL, settled, show, squares } from "./support/pictures.ts";
import { test as base, expect } from "./support/test.ts";

const ALLOW_ORIGIN = "Access-Control-Allow-Origin";

/** The top right chunk or shard holds only the fill value, and so may be left out. */
const value = ([y, x]: number[]) => (x >= 20 && y < 10 ? 0 : speckle(y, x));
const PLAIN = speckled(0, 0, { value, levels: [{ shape: [30, 40], chunks: [10, 20] }] });
const shardedBy = (shards) =>
  speckled(0, 0, { value, version: "0.5", levels: [{ shape: [30, 40], chunks: [10, 10], shards }] });
const SHARDED = shardedBy([10, 20]);
/** Their indexes alone make these too large to be read whole. */
const LARGE_SHARDS = shardedBy([10, 400_000]);
const PICTURE = squares([40, 30], fitted([40, 30]), (x, y) => value([y, x]));

async function expectImage(viewer, source) {
  expectPicture(await show(viewer, source), PICTURE);
  expect(await viewer.call("describe")).toMatchObject({ problems: [] });
}

/** A server in front of the data that refuses every preflight. */
const test = base.extend<{ noPreflights: string }>({
  noPreflights: async ({ data }, use) => {
    const server = await listen(({ url = "", method, headers }, response) => {
      if (method === "OPTIONS") return void response.writeHead(403).end();
      forward(new URL(url, data.url()), { method, headers }, (answer) =>
        answer.pipe(response.writeHead(answer.statusCode ?? 502, answer.headers)),
      )
        .on("error", () => response.destroy())
        .end();
    });
    await use(server.origin);
    await server.close();
  },
});

test.beforeEach(async ({ page, viewer }) => {
  await page.setViewportSize(SMALL);
  await viewer.goto();
});

test("shards are read whatever a server hides or refuses", async ({ viewer, data, noPreflights }) => {
  const source = await publish(data, "a", LARGE_SHARDS);
  await test.step("by plain ranges, which need no preflight", async () => {
    await expectImage(viewer, source);
    const ranges = data.requests.flatMap(({ range }) => range ?? []);
    expect(ranges.length).toBeGreaterThan(0);
    expect(ranges.filter((range) => !/^bytes=\d+-\d+$/.test(range))).toEqual([]);
  });

  data.intercept((_, __, response) => response.removeHeader("Access-Control-Expose-Headers"));
  await test.step("with Content-Range hidden", () => expectImage(viewer, source));

  await test.step("and small ones whole, of which one is absent", async () => {
    const small = await publish(data, "b", SHARDED);
    data.files.delete("b/0/c/0/1");
    await expectImage(viewer, small);
  });

  await test.step("and with preflights refused, which a suffix range needs", async () => {
    data.requests.length = 0;
    await expectImage(viewer, `${noPreflights}/a`);
    expect(data.requests.filter(({ range }) => range?.startsWith("bytes=-"))).toEqual([]);
  });
});

test("a zip is read in parts, and a signature goes with every request", async ({ viewer, data }) => {
  const files = new Map();
  await writeImage(files, "image.zarr", SHARDED);
  data.files.set("a.zip", zipSync(Object.fromEntries(files)));
  await publish(data, "b", PLAIN);
  const queries = new Set();
  data.intercept((_, request) => void queries.add(request.url?.split("?")[1]));
  for (const path of ["a.zip", "b"]) await expectImage(viewer, `${data.url(path)}?sig=a%2Bb&se=1`);
  expect([...queries]).toEqual(["sig=a%2Bb&se=1"]);
  expect(data.requests.filter(({ path, range }) => path === "a.zip" && !range)).toEqual([]);
});

test("CORS is named for the request that it stops, and only then", async ({ page, viewer, data }) => {
  for (const name of ["probe", "cut"]) await publish(data, name, PLAIN);
  await publish(data, "shards", SHARDED);
  data.intercept((path, _, response) => {
    if (path === "probe/zarr.json" || path.startsWith("shards/0/c/")) response.removeHeader(ALLOW_ORIGIN);
    if (path !== "cut/0/0/0" || response.req.method !== "GET") return false;
    response.writeHead(200, { "Content-Length": 200 }).write("some", () => response.destroy());
    return true;
  });
  await expectImage(viewer, data.url("probe"));
  await show(viewer, data.url("shards"));
  await expect(page.getByRole("alert")).toHaveText(/shards\/0\/c\/\d\/\d \(CORS\).*Access-Control-Allow-Origin/);
  await show(viewer, data.url("cut"));
  await expect(page.getByRole("alert")).toHaveText(/connection broke while .*cut\/0\/0\/0/);
});

test("a 403 is an absent chunk, a refused root or lapsed access, as the case may be", async ({
  page,
  viewer,
  data,
}) => {
  for (const name of ["open", "private", "lapsing"]) await publish(data, name, PLAIN);
  let hasLapsed = false;
  data.intercept((path, _, response) => {
    hasLapsed ||= /^lapsing\/0\/\d/.test(path);
    const isRefused = hasLapsed || path.startsWith("private") || !data.files.has(path);
    return isRefused && Boolean(response.writeHead(403).end());
  });
  data.files.delete("open/0/0/1");
  await expectImage(viewer, data.url("open"));
  await show(viewer, data.url("private"));
  await expect(page.getByRole("alert")).toHaveText(/Access denied/);
  await show(viewer, data.url("lapsing"));
  await expect(page.getByRole("alert")).toHaveText(/probably expired/);
});

test("cookies and headers work once the server has the setting that the message names", async ({
  page,
  viewer,
  data,
  noPreflights,
}) => {
  const source = await publish(data, "a", PLAIN);
  await viewer.call("open", { source: `${noPreflights}/a`, access: { headers: { Authorization: "Bearer 1" } } });
  await expect(page.getByRole("alert")).toHaveText(/Access-Control-Allow-Headers: Authorization/);

  const { origin } = new URL(page.url());
  await viewer.call("open", { source, access: { cookies: true } });
  await expect(page.getByRole("alert")).toContainText(`${ALLOW_ORIGIN}: ${origin}`);
  await page.context().addCookies([{ name: "key", value: "1", url: data.url() }]);
  data.intercept((_, request, response) => {
    response.setHeader(ALLOW_ORIGIN, origin).setHeader("Access-Control-Allow-Credentials", "true");
    return request.headers.cookie !== "key=1" && Boolean(response.writeHead(401).end());
  });
  await viewer.call("open", { source, access: { cookies: true } });
  expectPicture(await settled(viewer), PICTURE);
});
