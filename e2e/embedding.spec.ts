import { existsSync, readFileSync } from "node:fs";
import { builtSite, serve } from "../scripts/serve.ts";
import { everyWell, writePlate } from "../test/plates.ts";
import { allowOrigins, colorIn, publishHost } from "./support/host.ts";
import { flat, publish } from "./support/images.ts";
import { expect, test } from "./support/test.ts";

test.use({ viewport: { width: 820, height: 400 } });

const stack = flat(0, { axes: "zyx", levels: [{ shape: [3, 30, 40] }], value: ([z]) => 50 + 50 * z });
const grey = (level: number) => [level, level, level];

/** Sends a raw message to the first frame, and gives the answer to it. */
const ask = (page, request) =>
  page.evaluate(
    (message) =>
      new Promise((resolve) => {
        addEventListener("message", ({ data }) => [data].flat()[0].id === [message].flat()[0].id && resolve(data));
        frames[0].postMessage(message, "*");
      }),
    request,
  );

const framing = (src: string, attributes = "") =>
  `<script>heard = []; addEventListener("message", ({ data }) => heard.push(data))</script>
   <iframe src="${src}" width="400" height="300" ${attributes}></iframe><div style="height: 2000px"></div>`;

test("an allowed host has the API and its events as JSON-RPC; any other gets an error and no data", async ({
  page,
  site,
  data,
}) => {
  const source = await publish(data, "a", stack);
  const host = publishHost(data, framing(`${site}?source=${source}&ui=none`));
  const frame = page.locator("iframe");
  await page.goto(host);
  await expect.poll(() => colorIn(frame)).toEqual(grey(100));
  const refusal = await ask(page, { jsonrpc: "2.0", id: 1, method: "setView", params: { index: { z: 0 } } });
  expect(refusal).toEqual({
    jsonrpc: "2.0",
    id: 1,
    error: { code: -32001, message: expect.stringContaining("embedOrigins"), data: { code: "origin" } },
  });
  expect(await colorIn(frame)).toEqual(grey(100));
  await frame.click();
  await page.keyboard.press(".");
  await expect.poll(() => colorIn(frame)).toEqual(grey(150));
  expect(await page.evaluate("heard")).toEqual([refusal]);

  await allowOrigins(page, [data.url()]);
  await page.goto(host);
  const call = (id, method, params?) => ({ jsonrpc: "2.0", id, method, params });
  expect(await ask(page, call("a", "idle"))).toEqual({ jsonrpc: "2.0", id: "a", result: null });
  const answers = await ask(page, [
    call(2, "setView", { index: { z: 0 } }),
    call(3, "readPixel", { image: "", at: { z: 2 } }),
    call(4, "setView", { zoom: 2 }),
    call(5, "constructor"),
    call(6, "idle"),
  ]);
  expect(answers.map(({ result, error }) => error?.code ?? result)).toEqual([null, 150, -32602, -32601, null]);
  expect(await colorIn(frame)).toEqual(grey(50));
  expect(await page.evaluate("heard")).toContainEqual({
    jsonrpc: "2.0",
    method: "view",
    params: expect.objectContaining({ index: { z: 0 } }),
  });
});

test("the client and the element drive several viewers, one of them in a sandbox without an origin", async ({
  page,
  data,
}) => {
  const server = await serve({ "/": builtSite() }, { cors: true });
  await allowOrigins(page, [data.url()]);
  // Its chunk is large enough to need a decoding worker.
  await publish(data, "a", { ...stack, levels: [{ shape: [3, 450, 600], chunks: [1, 450, 600] }] });
  const host = `
    <iframe sandbox="allow-scripts" width="400" height="300"></iframe>
    <coverslip-viewer style="display: inline-block; width: 400px" site="${server.origin}" source="a" view='{"index": {"z": 2}}'></coverslip-viewer>
    <script type="module">
      import { embed } from "./embed.js";
      import "./element.js";
      window.sandboxed = embed(document.querySelector("iframe"), { site: "${server.origin}", source: "a", ui: "full" });
      window.element = document.querySelector("coverslip-viewer");
      window.planes = [];
      addEventListener("coverslip-view", ({ detail }) => planes.push(detail.index.z));
    </script>`;
  await page.goto(publishHost(data, host));
  const [sandboxed, element] = [page.locator("body > iframe"), page.locator("coverslip-viewer")];
  await page.evaluate("Promise.all([sandboxed.setView({ index: { z: 0 } }), sandboxed.idle(), element.viewer.idle()])");
  expect([await colorIn(sandboxed), await colorIn(element)]).toEqual([grey(50), grey(150)]);
  expect(await page.evaluate("sandboxed.focus({ image: 'b' }).catch((error) => error.code)")).toBe("unknown-image");

  await page.evaluate("element.viewer.setView({ index: { z: 1 } }).then(element.viewer.idle)");
  expect([await colorIn(sandboxed), await colorIn(element)]).toEqual([grey(50), grey(100)]);
  expect((await page.evaluate("planes")).at(-1)).toBe(1);
  expect(await page.evaluate("sandboxed.close(), sandboxed.idle().catch((error) => error.code)")).toBe("closed");
  await server.close();
});

test("a client that joins a loaded frame misses no problem, and is never left waiting", async ({
  page,
  site,
  data,
}) => {
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route("**/config.json", (route) =>
    released.then(() => route.fulfill({ json: { embedOrigins: [data.url()] } })),
  );
  await page.goto(
    publishHost(
      data,
      `${framing(`${site}?source=${data.url("absent")}&ui=none`)}<iframe src="${site}icon.svg"></iframe>`,
    ),
  );
  await expect(page.frameLocator("iframe >> nth=0").getByRole("alert").first()).toBeVisible();
  release();
  await expect.poll(() => page.evaluate("heard.map(({ method }) => method)")).toContain("problem");

  data.hold(/^stalled/);
  const outcomes = await page.evaluate(async (source) => {
    const { embed } = await import(`${location.origin}/embed.js`);
    const [frame, other] = document.querySelectorAll("iframe");
    const viewer = embed(frame);
    const opening = viewer.open({ source }).catch(({ code }) => code);
    await viewer.setView({});
    frame.src = frame.src.replace(/\?.*/, "?ui=none");
    const reloaded = [await opening, (await viewer.describe()).kind];

    // The wait for a greeting is cut short.
    const later = setTimeout;
    window.setTimeout = (action) => later(action);
    return [
      ...reloaded,
      await embed(other)
        .idle()
        .catch(({ code }) => code),
    ];
  }, data.url("stalled"));
  expect(outcomes).toEqual(["closed", "none", "no-viewer"]);
});

test("with ui=minimal the wheel scrolls the page until the viewer is clicked, and buttons lead out of the frame", async ({
  page,
  site,
  data,
}) => {
  const source = await publish(data, "a", stack);
  await page.goto(publishHost(data, framing(`${site}?source=${source}&ui=minimal`, 'allow="fullscreen"')));
  const [frame, inside] = [page.locator("iframe"), page.frameLocator("iframe")];
  await expect.poll(() => colorIn(frame)).toEqual(grey(100));
  const edge: [number, number] = [0.1, 0.4];
  const entries = await page.evaluate("history.length");
  await page.mouse.move(200, 150);
  await page.mouse.wheel(0, 30);
  await expect.poll(() => page.evaluate("scrollY")).toBe(30);
  expect(await colorIn(frame, edge)).toEqual(grey(100));

  await page.evaluate("scrollTo(0, 0)");
  await page.mouse.click(200, 150);
  await page.mouse.wheel(0, 350);
  await expect.poll(() => colorIn(frame, edge)).toEqual(grey(0));
  expect(await page.evaluate("[scrollY, history.length]")).toEqual([0, entries]);

  await inside.getByRole("button", { name: "Full screen" }).click();
  await expect.poll(() => page.evaluate("document.fullscreenElement?.localName")).toBe("iframe");
  await inside.getByRole("button", { name: "Leave full screen" }).click();
  await inside.getByRole("slider", { name: "z" }).press("End");
  const [tab] = await Promise.all([
    page.context().waitForEvent("page"),
    inside.getByRole("link", { name: "Open in a new tab" }).click(),
  ]);
  await expect(tab.getByRole("button", { name: "Share" })).toBeEnabled();
  await expect.poll(() => colorIn(tab.locator("#stage"))).toEqual(grey(150));
});

test("the example page links two cameras, and names the well that is clicked", async ({ page, site, data }) => {
  // Two viewers of the sample plate make 2,600 requests, so a plate of six wells stands in for it.
  const omero = { channels: [{ color: "00FF00", window: { start: 0, end: 255 } }] };
  await writePlate(
    data.files,
    "p",
    everyWell(2, 3, (row, column) => [{ value: 40 + 90 * row + 30 * column, omero }]),
  );
  const html = readFileSync(`${builtSite()}/examples/embed.html`, "utf8");
  const sample = "../samples/plate.ome.zarr";
  expect(existsSync(`${builtSite()}/examples/${sample}`)).toBe(true);
  await page.route("**/embed.html", async (route) =>
    route.fulfill({ response: await route.fetch(), body: html.replaceAll(sample, data.url("p")) }),
  );
  await page.setViewportSize({ width: 700, height: 520 });
  await page.goto(`${site}examples/embed.html`);
  await page.waitForFunction(() => customElements.get("coverslip-viewer"));
  const both = (method) =>
    page.evaluate(
      (name) => Promise.all([...document.querySelectorAll("coverslip-viewer")].map(({ viewer }) => viewer[name]())),
      method,
    );
  await both("idle");
  const [left, right] = await page.locator("coverslip-viewer").all();
  await right.click({ position: { x: 163, y: 85 } });
  await expect(page.locator("main > [role=status]")).toHaveText("Well A2 is chosen.");
  await both("idle");
  const [first, second] = await both("getView");
  expect(first.camera).toEqual(second.camera);
  expect([await colorIn(left), await colorIn(right, [0.5, 0.3])]).toEqual([[0, 70, 0], grey(70)]);
});
