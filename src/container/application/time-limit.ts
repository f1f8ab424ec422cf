import { raceTimer } from "../../race-timer.js";

/** Rejects if `work` takes longer than `limits.lifecycleSeconds`. The work itself cannot be stopped. */
export async function withinSeconds<T>(seconds: number, what: string, work: () => T | Promise<T>): Promise<T> {
  const late = (): Error => new Error(`${what} took more than ${seconds} s (limits.lifecycleSeconds)`);
  return raceTimer(work(), seconds * 1000, late);
}
