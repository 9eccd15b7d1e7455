import axe from "axe-core";
import { expect } from "./expect.ts";

export async function expectNoViolations(page, what: string) {
  if (!(await page.evaluate("'axe' in window"))) await page.evaluate(axe.source);
  const { violations, passes } = await page.evaluate("axe.run({ rules: { 'target-size': { enabled: true } } })");
  expect(passes.length).toBeGreaterThan(10);
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
  );
  expect.soft(found, what).toEqual([]);
}

/** Presses Tab until the focus is on the control with this name. */
export async function tabTo(page, role: string, name: string | RegExp) {
  const control = page.getByRole(role, { name }).first();
  await expect(control).toBeVisible();
  for (let presses = 0; presses < 80; presses++) {
    if (await control.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press("Tab");
  }
  throw new Error(`Tab does not reach the ${role} "${name}".`);
}

export async function activate(page, role: string, name: string | RegExp) {
  await tabTo(page, role, name);
  await page.keyboard.press("Enter");
}
