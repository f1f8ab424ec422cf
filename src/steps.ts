// Long computations are written as generators, so that a server can attend to other requests between their steps.
import { setImmediate } from "node:timers/promises";

/** A computation that yields after each small piece of work, and returns its result. */
export type Steps<Result> = Generator<void, Result, void>;

/** The bytes or characters that one step should work through. */
export const STEP_SIZE = 64 * 1024;

/** Another request needs several turns of the event loop, and waits this long at each. */
const TURN_MS = 4;

export function runAtOnce<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Lets the event loop run every few milliseconds. Short work is done without a pause. */
export async function runInTurns<Result>(steps: Steps<Result>): Promise<Result> {
  for (let pauseAt = performance.now() + TURN_MS; ;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() < pauseAt) continue;
    await setImmediate();
    pauseAt = performance.now() + TURN_MS;
  }
}
