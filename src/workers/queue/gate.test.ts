import { expect, test } from "vitest";
import { Gate } from "./gate.ts";

const demandOf = (priority, signal = new AbortController().signal) => ({ signal, priority });

test("the most urgent goes first, by its priority at that time", async () => {
  const gate = new Gate(1);
  const order = [];
  const priorities = { a: 3, b: 1, c: 2 };
  const run = (name) =>
    gate.run(
      demandOf(() => priorities[name]),
      1,
      async () => {
        order.push(name);
        priorities.a = 0;
      },
    );
  await Promise.all(["a", "b", "c"].map(run));
  expect(order).toEqual(["b", "a", "c"]);
});

test("the weight in flight stays within the capacity, and what is heavier runs alone", async () => {
  const gate = new Gate(4);
  let load = 0;
  const loads = [];
  const run = (weight) =>
    gate.run(
      demandOf(() => 0),
      weight,
      async () => {
        load += weight;
        loads.push(load);
        await new Promise((resolve) => setImmediate(resolve));
        load -= weight;
      },
    );
  await Promise.all([2, 2, 9, 1].map(run));
  expect(loads).toEqual([2, 4, 9, 1]);
});

test("cancelled work never starts", async () => {
  const controller = new AbortController();
  const result = new Gate(1).run(
    demandOf(() => 0, controller.signal),
    1,
    async () => "ran",
  );
  controller.abort();
  await expect(result).rejects.toThrow();
});
