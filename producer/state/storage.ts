import { randomBytes } from "node:crypto";
import type { Store } from "../../src/store/store.js";
import type { ProducerLimits } from "../limits.js";

/** What each kind of stored state is built on. */
export interface Storage {
  store: Store;
  limits: ProducerLimits;
  /** Milliseconds since the epoch. */
  now: () => number;
}

/** Deletions go in batches of this many rows, so that none holds the database for long. */
export const BATCH_ROWS = 500;

const HANDLE = /^[a-z]+-[0-9a-f]{32}$/;

/** A handle that cannot be guessed. */
export function newHandle(kind: string): string {
  return `${kind}-${randomBytes(16).toString("hex")}`;
}

/** Text of another shape was never issued, and is kept from the database and the caches. */
export function isHandle(text: string): boolean {
  return text.length < 64 && HANDLE.test(text);
}
