import { activate, expectNoViolations, tabTo } from "./support/accessibility.ts";
import { expect, test } from "./support/test.ts";

async function checkTabs(page, what: string) {
  for (const tab of await page.getByRole("tab").all()) {
    await tab.click();
    await expect(page.getByRole("tabpanel")).not.toBeEmpty();
    await expectNoViolations(page, `${what}: ${await tab.textContent()}`);
  }
}

test.use({ viewport: { width: 860, height: 560 }, contextOptions: { reducedMotion: "reduce" } });

test("the landing page, an image and the dialogs work by keyboard alone, and axe finds no fault", async ({
  page,
  viewer,
}) => {
  await viewer.goto([], {});
  await expectNoViolations(page, "the landing page");
  await activate(page, "link", /Cultured cells/);
  await viewer.call("idle");
  for (const name of ["Open another image", "Help and shortcuts", "Share"]) {
    await activate(page, "button", name);
    await expect(page.getByRole("dialog")).toBeVisible();
    await expectNoViolations(page, name);
    await page.keyboard.press("Escape");
    await expect(page.getByRole("button", { name, exact: true })).toBeFocused();
  }
  await tabTo(page, "slider", /^z$/);
  await page.keyboard.press("Home");
  expect(await viewer.call("getView")).toMatchObject({ index: { z: 0 } });
  await checkTabs(page, "an image");
  await viewer.call("open", { source: "nowhere.zarr" });
  await expect(page.getByRole("alert")).toBeVisible();
  await expectNoViolations(page, "a failure");
});

test("axe finds no fault on a plate, on a phone, or with ui=minimal", async ({ page, viewer }) => {
  await viewer.goto([], {});
  await page.getByRole("link", { name: /Dose-response/ }).click();
  await viewer.call("idle");
  await checkTabs(page, "a plate");
  await page.setViewportSize({ width: 360, height: 640 });
  await viewer.call("idle");
  await expectNoViolations(page, "a phone");
  const share = await page.getByRole("button", { name: "Side panel" }).boundingBox();
  expect(share.x + share.width).toBeLessThanOrEqual(360);
  await viewer.goto("samples/collection.zarr", { ui: "minimal" });
  await expectNoViolations(page, "ui=minimal");
});
