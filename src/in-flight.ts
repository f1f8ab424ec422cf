// Bounds the memory that large bodies take across all requests. The bounds follow the size of Node's heap, so
// `--max-old-space-size` is the one setting. Small bodies are not counted: the limit on requests bounds those.
import type { ServerResponse } from "node:http";
import { getHeapStatistics } from "node:v8";

const SMALL_BODY_BYTES = 64 * 1024;

const HEAP_BYTES = getHeapStatistics().heap_size_limit;

/** Markup is copied several times on its way into a page, at up to two bytes a character. */
export const LONGEST_MARKUP = Math.floor(HEAP_BYTES / 24);

/** The text of one message is on the heap while it is read, and other requests need the rest. */
export const MOST_HELD_TEXT_BYTES = Math.floor(HEAP_BYTES / 3);

export class TooBusyError extends Error {
  override name = "TooBusyError";

  constructor() {
    super("too many large messages are in progress; try again in a moment");
  }
}

/** One request's share of a {@link ByteBudget}. */
export class Share {
  readonly #budget: ByteBudget;
  #size = 0;
  #counted = 0;
  #isReleased = false;
  readonly #response: ServerResponse | undefined;

  /** With a `response`, it is released when that closes. */
  constructor(budget: ByteBudget, response?: ServerResponse) {
    this.#budget = budget;
    this.#response = response;
  }

  /** Counts more bytes, or throws a {@link TooBusyError}. */
  add(bytes: number): void {
    this.#size += bytes;
    if (this.#size <= SMALL_BODY_BYTES || this.#isReleased || this.#response?.closed) return;
    const others = this.#budget.used - this.#counted;
    // A body that is alone is held only to its own limit.
    if (others > 0 && others + this.#size > this.#budget.most) throw new TooBusyError();
    if (this.#counted === 0) this.#response?.once("close", () => this.release());
    this.#budget.used = others + (this.#counted = this.#size);
  }

  /** Gives back all that was counted. Nothing is counted afterwards. */
  release(): void {
    this.#budget.used -= this.#counted;
    this.#counted = 0;
    this.#isReleased = true;
  }
}

/**
 * For bodies that are on their way in or out. They are counted as their bytes arrive, so that a sender gains nothing by
 * announcing a large one. There is no waiting here, since bodies that had half arrived would wait for each other.
 */
export class ByteBudget {
  used = 0;

  constructor(readonly most = HEAP_BYTES / 2) {}

  share(): Share {
    return new Share(this);
  }

  /** For what stays in memory until a response has been sent, or its client has gone. */
  shareUntilClosed(response: ServerResponse): Share {
    return new Share(this, response);
  }
}

/** For bodies that are being decoded and worked on, which takes several times their size in heap. They wait their turn. */
export class WorkQueue {
  readonly #most: number;
  #used = 0;
  #waiting: { weight: number; start(): void }[] = [];

  constructor(most = HEAP_BYTES / 16) {
    this.#most = Math.floor(most);
  }

  /** Runs `work` once there is room for a body of this size. */
  run<T>(bytes: number, work: () => Promise<T>): Promise<T> {
    return bytes <= SMALL_BODY_BYTES ? work() : this.#runInTurn(bytes, work);
  }

  async #runInTurn<T>(bytes: number, work: () => Promise<T>): Promise<T> {
    // The largest bodies go one at a time, and leave room for modest ones to pass them.
    const weight = Math.min(bytes, Math.floor(this.#most * 0.75));
    await new Promise<void>((start) => {
      if (!this.#admit({ weight, start })) this.#waiting.push({ weight, start });
    });
    try {
      return await work();
    } finally {
      this.#used -= weight;
      this.#waiting = this.#waiting.filter((waiter) => !this.#admit(waiter));
    }
  }

  #admit(waiter: { weight: number; start(): void }): boolean {
    if (this.#used + waiter.weight > this.#most) return false;
    this.#used += waiter.weight;
    waiter.start();
    return true;
  }
}

/** One for the process, as its memory is. */
export const bodiesInTransit = new ByteBudget();
