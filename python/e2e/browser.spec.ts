import { expectPicture, fitted, middleOf, SMALL, settled, squares } from "../../e2e/support/pictures.ts";
import { test as base, expect } from "../../e2e/support/test.ts";
import { startInterpreter } from "./interpreter.ts";

const test = base.extend({
  // It depends on the page, so that the interpreter has to end while that is still connected.
  python: async ({ page: _ }, use) => {
    const python = startInterpreter();
    await python.run("import coverslip, numpy as np\nNone");
    await use(python.run);
    expect(await python.end()).toEqual([0, ""]);
  },
});

test.use({ viewport: SMALL });

const GREYS = `ui="none", view={"channels": [{"window": [0, 255]}]}`;

test("a NumPy array is drawn, and Python gets and sets the View of a plain tab", async ({ page, viewer, python }) => {
  const url = await python(`
z, y, x = np.ogrid[:3, :6, :8]
v = coverslip.view(np.asfortranarray(60 * z + 10 * y + x, ">u2"), ${GREYS})
v.set_view(index={"z": np.int64(2)})
v.url`);
  const expectSlice = async (z) =>
    expectPicture(
      await settled(viewer),
      squares([8, 6], fitted([8, 6]), (x, y) => 60 * z + 10 * y + x),
    );
  await page.goto(url);
  expect(await python(`v.get_view()["index"]`)).toEqual({ z: 2 });
  await expectSlice(2);

  await python(`v.set_view(index={"z": 0})`);
  await expectSlice(0);
  await expect(python("v.set_view(opacity=7)")).rejects.toThrow(/ViewerError: The View was not changed. opacity/);
  expect(await python(`v.call("readPixel", {"at": [1, 2, 3]})`)).toBe(83);
  const exported = await python(`
import io, tifffile
tifffile.imread(io.BytesIO(v.call("exportRegion", {"image": "", "format": "ome-tiff"})))[1, 2, 3].item()`);
  expect(exported).toBe(83);

  // A notebook loads a frame afresh when its cell is moved.
  await viewer.call("setView", { index: { z: 1 } });
  expect(await python(`v.get_view()["index"]`)).toEqual({ z: 1 });
  await viewer.call("setView", { index: { z: 0 } });
  await python("v.get_view()");
  await page.goto("about:blank");
  await page.goto(url);
  await python(`v.call("idle")`);
  await expectSlice(0);

  // A proxy may drop the socket.
  await python("v._server.pages._pages[0]._connection.shutdown(2)");
  await python(`v.set_view(index={"z": 1})`);
  await python(`v.call("idle")`);
  await expectSlice(1);
});

test("a pixel that is no finite number reaches Python as what it is", async ({ page, python }) => {
  await page.goto(await python("v = coverslip.view(np.array([[np.nan, np.inf], [-np.inf, 1.5]]))\nv.url"));
  await python(`v.call("idle")`);
  const values = await python(`[str(v.call("readPixel", {"at": at})) for at in np.ndindex(2, 2)]`);
  expect(values).toEqual(["nan", "inf", "-inf", "1.5"]);
});

test("of two pages, Python asks the one that a person used last", async ({ page, viewer, python }) => {
  const url = await python(`v = coverslip.view(np.zeros((5, 6, 8)), ${GREYS})\nv.url`);
  const sliceInPython = () => python(`v.get_view()["index"]["z"]`);
  await page.goto(url);
  await python(`v.call("idle")`);
  const other = await page.context().newPage();
  await other.goto(url);
  await expect.poll(() => python("len(v._server.pages._pages)")).toBe(2);
  await python(`v.set_view(index={"z": 1})`);
  await python(`v.call("idle")`);

  // A page in the background reports Python's change later than the one in use.
  await page.waitForTimeout(500);
  await viewer.call("setView", { index: { z: 4 } });
  await page.waitForTimeout(500);
  expect(await sliceInPython()).toBe(1);
  await page.keyboard.press("Shift");
  await expect.poll(sliceInPython).toBe(4);
});

test("photographs, masks and many axes are drawn without complaint", async ({ page, viewer, python }) => {
  const cases = [
    [`np.full((30, 40, 3), [200, 100, 50], "u1"), ui="none"`, [200, 100, 50]],
    [`np.full((30, 40, 3), [200, 100, 50], "u1"), axes=["height", "width", "color"], ui="none"`, [200, 100, 50]],
    [`np.full((30, 40, 1), 60, "u1"), ${GREYS}`, [60, 60, 60]],
    [`np.ones((30, 40), bool), ui="none"`, [255, 255, 255]],
    [`np.full((2, 2, 2, 1, 2, 30, 40), 90, "f2"), ${GREYS}`, [90, 90, 90]],
    [`np.full((1, 3000, 4000), 70), channel_names=["Actin"], scale=0.5, ${GREYS}`, [70, 70, 70]],
  ];
  for (const [data, color] of cases) {
    await page.goto(await python(`coverslip.view(${data}).url`));
    expect(middleOf(await settled(viewer)), data).toBeColor(color);
    expect((await viewer.call("describe")).problems, data).toEqual([]);
  }
});

test("labels lie over an image that has more axes and more pixels", async ({ page, viewer, python }) => {
  await page.goto(
    await python(`
ids = np.zeros((15, 20), int)
ids[:, 10:] = 2**40
mask = np.zeros((30, 40), bool)
mask[:5] = True
v = coverslip.view(np.full((4, 30, 40), 80), labels={"ids": ids, "mask": mask}, scale=0.5, ${GREYS})
v.set_view(labels={"layers": {"ids": {"outline": False}, "mask": {"outline": False}}})
v.url`),
  );
  await python(`v.call("idle")`);
  const screen = await settled(viewer);
  expect(screen.at(198, 52)).toBeColor([80, 80, 80]);
  expect(screen.at(202, 52)).not.toBeColor([80, 80, 80]);
  expect(screen.at(198, 48)).not.toBeColor([80, 80, 80]);
  expect((await viewer.call("describe")).problems).toEqual([]);
});

test("of a huge Dask array few chunks are computed, and an exception is a message", async ({
  page,
  viewer,
  python,
}) => {
  await page.goto(
    await python(`
import dask.array as da
computed = []
def make(block, block_id):
    computed.append(block_id)
    if block_id == (0, 0):
        raise ValueError("no <b>tile</b> here")
    return block + 120
huge = da.zeros((60_000, 60_000), chunks=1000, dtype="u1").map_blocks(make, meta=np.empty(0, "u1"))
v = coverslip.view(huge, ${GREYS})
v.url`),
  );
  expect(middleOf(await settled(viewer))).toBeColor([120, 120, 120]);
  expect(await python("len(computed)")).toBeLessThan(60);
  await python(`v.set_view(camera={"center": [1000, 500], "size": [400, 300]})`);
  await expect(page.getByText("Python raised ValueError: no <b>tile</b> here").first()).toBeVisible();
  expect((await settled(viewer)).at(350, 150)).toBeColor([120, 120, 120]);
});
