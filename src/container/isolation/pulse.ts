// How one thread sees that another's event loop has stopped turning: through memory that they share.
const BEAT_MS = 250;
/** A stall is logged when it has lasted this long. */
const NOTICE_SECONDS = 2;

/** A counter, and then the handle of the portlet that was called last, ended by a zero. */
export const createPulse = (): SharedArrayBuffer => new SharedArrayBuffer(4 + 1024);
export const lastCalledIn = (pulse: SharedArrayBuffer): Uint8Array => new Uint8Array(pulse, 4);

export function lastCalled(pulse: SharedArrayBuffer): string | undefined {
  return Buffer.from(lastCalledIn(pulse)).toString().split("\0", 1)[0] || undefined;
}

/** Runs in the thread that is watched. */
export function beat(pulse: SharedArrayBuffer, each?: () => void): NodeJS.Timeout {
  const counter = new Int32Array(pulse, 0, 1);
  // The first beat is at once, or code that loops before the timer first runs would look like a thread that is starting.
  Atomics.add(counter, 0, 1);
  return setInterval(() => {
    Atomics.add(counter, 0, 1);
    each?.();
  }, BEAT_MS).unref();
}

export interface StallListener {
  noticed(seconds: number): void;
  recovered(seconds: number): void;
  passedLimit(): void;
}

/** Counts its own ticks and not the time, so that a machine which was suspended has not stalled. */
export function watchPulse(pulse: SharedArrayBuffer, limitSeconds: number, listener: StallListener): NodeJS.Timeout {
  const counter = new Int32Array(pulse, 0, 1);
  const ticksIn = (seconds: number): number => Math.max(2, Math.ceil((seconds * 1000) / BEAT_MS));
  const notice = ticksIn(Math.min(NOTICE_SECONDS, limitSeconds / 2));
  const limit = Math.max(notice + 1, ticksIn(limitSeconds));
  let seen = 0;
  let missed = 0;
  return setInterval(() => {
    const now = Atomics.load(counter, 0);
    // Before its first beat, a thread is still starting.
    if (now !== seen || now === 0) {
      if (missed >= notice) listener.recovered((missed * BEAT_MS) / 1000);
      [seen, missed] = [now, 0];
    } else if (++missed === notice) listener.noticed((missed * BEAT_MS) / 1000);
    else if (missed === limit) listener.passedLimit();
  }, BEAT_MS);
}
