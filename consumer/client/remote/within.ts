import { raceTimer } from "../../../src/race-timer.js";
import { timedOut } from "../call-error.js";

/** Waits for work that others share, and so must go on when this caller's time is up. */
export function within<T>(work: Promise<T>, timeoutMs: number, what: string): Promise<T> {
  return raceTimer(work, timeoutMs, () => timedOut(what, timeoutMs));
}
