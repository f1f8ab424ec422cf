import type { ServerResponse } from "node:http";

/**
 * The responses that are not yet closed. Not a Set: V8 links each table that a busy Set discards to the next, so one
 * that has reached the old generation keeps every later request alive until a full collection.
 */
export class InProgress {
  readonly #slots: (ServerResponse | undefined)[] = [];
  readonly #free: number[] = [];
  /** Called whenever the last one has closed. */
  onEmpty: (() => void) | undefined;

  get size(): number {
    return this.#slots.length - this.#free.length;
  }

  get responses(): ServerResponse[] {
    return this.#slots.filter((response) => response !== undefined);
  }

  add(response: ServerResponse): void {
    const slot = this.#free.pop() ?? this.#slots.length;
    this.#slots[slot] = response;
    response.on("close", () => {
      // A second close must not free the slot of a later response.
      if (this.#slots[slot] !== response) return;
      this.#slots[slot] = undefined;
      this.#free.push(slot);
      if (this.size === 0) this.onEmpty?.();
    });
  }
}
