// Copies of the bodies that pass, within bounds. Past them, a body still passes and only its start is kept.
import { BodyChunks } from "../../src/body-chunks.js";
import type { Body } from "./exchange.js";

/** The largest body that is read, both as it is sent and decompressed. */
export const LARGEST_BODY = 8 * 1024 ** 2;
/** Enough for a security header and the contexts that say whose call it is. */
export const START_BYTES = 32 * 1024;
const ALL_BODIES = 64 * 1024 ** 2;

/** The room for the copies of all the calls in flight. */
export class CaptureBudget {
  free = ALL_BODIES;
}

export class Capture {
  #size = 0;
  #chunks = new BodyChunks();
  #start: Buffer | undefined;

  constructor(private readonly budget: CaptureBudget) {}

  fits({ length }: Buffer): boolean {
    const size = this.#size + length;
    return !this.#start && (size <= START_BYTES || (size <= LARGEST_BODY && length <= this.budget.free));
  }

  add(chunk: Buffer): void {
    if (this.fits(chunk)) {
      this.budget.free -= chunk.length;
      this.#chunks.add(chunk);
    } else this.#keepOnlyStart(chunk);
    this.#size += chunk.length;
  }

  /** All that is kept so far. */
  peek(): Buffer {
    const bytes = this.#start ?? this.#take();
    if (this.#start) return bytes;
    this.budget.free -= bytes.length;
    this.#chunks.add(bytes);
    return bytes;
  }

  /** Gives the room back. `isComplete` says whether the body came to its end. */
  finish(isComplete: boolean): Body {
    const isWhole = isComplete && !this.#start;
    const bytes = this.#start ?? this.#take();
    this.#start = Buffer.alloc(0);
    return { bytes, size: this.#size, isWhole };
  }

  #keepOnlyStart(next: Buffer): void {
    this.#start ??= Buffer.concat([this.#take(), next], Math.min(START_BYTES, this.#size + next.length));
  }

  #take(): Buffer {
    this.budget.free += this.#chunks.size;
    const bytes = this.#chunks.take();
    this.#chunks = new BodyChunks();
    return bytes;
  }
}
