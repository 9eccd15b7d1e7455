import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { pace } from "./pacer.ts";

const GL = { fenceSync: () => null };
let frames = [];

beforeEach(() => {
  frames = [];
  vi.useFakeTimers();
  vi.stubGlobal("requestAnimationFrame", (callback) => frames.push(callback));
  vi.stubGlobal("cancelAnimationFrame", () => {});
});

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

async function asked(...works) {
  const paced = pace(GL);
  for (const work of works) paced(work, true);
  await vi.advanceTimersByTimeAsync(0);
}

test("only the latest frame is drawn, within the animation frame", async () => {
  const [outdated, latest] = [vi.fn(), vi.fn()];
  await asked(outdated, latest);
  frames[0](performance.now() - 2);
  expect(latest).toHaveBeenCalledOnce();
  await vi.runAllTimersAsync();
  expect([outdated.mock.calls.length, latest.mock.calls.length]).toEqual([0, 1]);
});

test("after an animation frame that is late already, drawing has the next task", async () => {
  const draw = vi.fn();
  await asked(draw);
  frames[0](performance.now() - 40);
  expect(draw).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(1);
  expect(draw).toHaveBeenCalledOnce();
});

test("a page that gets no animation frames still draws", async () => {
  const draw = vi.fn();
  await asked(draw);
  await vi.runAllTimersAsync();
  expect(draw).toHaveBeenCalledOnce();
});
