import { setImmediate } from "node:timers/promises";
import { ByteBudget, TooBusyError, WorkQueue } from "../../src/in-flight.js";
import { gate } from "../support/waiting.js";

const MB = 1024 ** 2;

test("bodies share a budget, which small ones and a lone one are never refused", () => {
  const budget = new ByteBudget(10 * MB);
  const [lone, small, second] = [budget.share(), budget.share(), budget.share()];
  lone.add(50 * MB);
  small.add(60_000);
  expect(() => second.add(MB)).toThrow(TooBusyError);
  lone.release();
  lone.add(50 * MB);
  budget.share().add(6 * MB);
  budget.share().add(4 * MB);
  expect(() => budget.share().add(MB)).toThrow(TooBusyError);
});

test("large bodies are worked on in turn, also after a failure, and modest ones pass them", async () => {
  const queue = new WorkQueue(16 * MB);
  const [started, held] = [[], gate()];
  const run = (name, bytes, work = async () => {}) => queue.run(bytes, () => (started.push(name), work()));
  const first = run("first", 30 * MB, () => held.opened.then(() => Promise.reject(new Error("failed"))));
  const second = run("second", 30 * MB);
  await run("modest", MB);
  await setImmediate();
  expect(started).toEqual(["first", "modest"]);
  held.open();
  await expect(first).rejects.toThrow("failed");
  await second;
  expect(started).toEqual(["first", "modest", "second"]);
});
