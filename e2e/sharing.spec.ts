import { readFileSync } from "node:fs";
import { colorIn, publishHost } from "./support/host.ts";
import { flat, publish } from "./support/images.ts";
import { change, middleOf, settled } from "./support/pictures.ts";
import { expect, test } from "./support/test.ts";

test.use({ viewport: { width: 760, height: 480 }, permissions: ["clipboard-read", "clipboard-write"] });

const stack = flat(0, { axes: "zyx", levels: [{ shape: [3, 30, 40] }], value: ([z]) => 50 + 50 * z });

test("a view is shared as a link, a snippet and a file, undone, and found again among the recent ones", async ({
  page,
  viewer,
  data,
}) => {
  const grey = async () => middleOf(await settled(viewer))[0];
  const button = (name: string) => page.getByRole("button", { name, exact: true });
  const copied = async (name: string) => {
    await button(name).click();
    return page.evaluate(() => navigator.clipboard.readText());
  };
  await viewer.goto(await publish(data, 'a "stack".zarr', stack), {});
  await expect(button("Undo")).toBeDisabled();
  await page.keyboard.press(",");
  // A change in the same frame as a key's release would join its step.
  expect(await grey()).toBe(50);
  await change(viewer, { channels: [{ window: [0, 51] }] });
  expect(await grey()).toBe(250);
  await page.keyboard.press("Control+z");
  expect(await grey()).toBe(50);
  await button("Undo").press("Enter");
  expect(await grey()).toBe(100);
  await expect(button("Undo"), "the last step leaves the keyboard where it is").toBeFocused();
  await page.keyboard.press("Control+Shift+z");
  await button("Redo").click();
  expect(await grey()).toBe(250);

  await button("Share").click();
  await expect(page.getByText(/served by this computer/)).toBeVisible();
  const link = await copied("Copy link");
  expect(link).toBe(await viewer.call("getLink"));
  const snippet = await copied("Copy embed code");
  const [file] = await Promise.all([page.waitForEvent("download"), button("Save view").click()]);
  expect(file.suggestedFilename()).toBe("a _stack_.coverslip.json");
  await page.keyboard.press("Escape");

  await button("Coverslip home").click();
  await page.getByRole("link", { name: /a "stack"/ }).click();
  expect(await grey()).toBe(100);
  await button("Coverslip home").click();
  const saved = {
    name: file.suggestedFilename(),
    mimeType: "application/json",
    buffer: readFileSync(await file.path()),
  };
  const beside = { name: "notes.txt", mimeType: "text/plain", buffer: Buffer.from("Day 3") };
  await page.locator("input[type=file][multiple]").setInputFiles([saved, beside]);
  await expect.poll(grey).toBe(250);

  await button("Coverslip home").click();
  await page.getByRole("textbox", { name: "URL of an image" }).fill(link);
  await page.keyboard.press("Enter");
  await expect(page, "a pasted link reaches the address bar").toHaveURL(link);

  await page.goto(publishHost(data, snippet));
  await expect(page.locator("iframe")).toHaveAttribute("title", 'a "stack".zarr');
  await expect.poll(() => colorIn(page.locator("iframe"))).toEqual([250, 250, 250]);
});
