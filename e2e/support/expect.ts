import { expect as base } from "@playwright/test";

export const expect = base.extend({
  /** Passes when no component of an [r, g, b] colour is further than `tolerance` from the one expected. */
  toBeColor(received: number[], expected: number[], tolerance = 2) {
    const pass =
      received.length === expected.length &&
      received.every((component, i) => Math.abs(component - (expected[i] ?? Number.NaN)) <= tolerance);
    const wanted = `${this.isNot ? "not " : ""}[${expected.join(", ")}] ± ${tolerance}`;
    return { pass, name: "toBeColor", message: () => `Expected: ${wanted}\nReceived: [${received.join(", ")}]` };
  },
});
