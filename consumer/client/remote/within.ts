import { timedOut } from "../call-error.js";

/** Waits for work that others share, and so must go on when this caller's time is up. */
export function within<T>(work: Promise<T>, timeoutMs: number, what: string): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(timedOut(what, timeoutMs)), Math.max(1, Math.ceil(timeoutMs)));
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
