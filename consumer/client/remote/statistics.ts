import type { Operation } from "../../../src/protocol/operations.js";
import type { Failure } from "../call-error.js";

export interface RecentCall {
  /** When it ended, in milliseconds since 1970. */
  at: number;
  operation: Operation;
  milliseconds: number;
  outcome: "ok" | Failure;
}

export interface Statistics {
  /** Since the start. */
  totalCalls: number;
  /** The oldest comes first. The figures below are of these calls, and are zero when there are none. */
  recent: RecentCall[];
  errorRate: number;
  medianMs: number;
  p95Ms: number;
  maxMs: number;
}

/** The last calls, in a ring whose entries are used again. */
export class RecentCalls {
  readonly #ring: RecentCall[] = [];
  readonly #size: number;
  #total = 0;

  constructor(size: number) {
    this.#size = size;
  }

  add(operation: Operation, milliseconds: number, outcome: RecentCall["outcome"]): void {
    const entry = (this.#ring[this.#total++ % this.#size] ??= { at: 0, operation, milliseconds, outcome });
    entry.at = Date.now();
    entry.operation = operation;
    entry.milliseconds = milliseconds;
    entry.outcome = outcome;
  }

  statistics(): Statistics {
    const oldest = this.#total % this.#size;
    const recent = [...this.#ring.slice(oldest), ...this.#ring.slice(0, oldest)].map((call) => ({ ...call }));
    const times = recent.map((call) => call.milliseconds).sort((a, b) => a - b);
    const percentile = (share: number): number => times[Math.ceil(times.length * share) - 1] ?? 0;
    return {
      totalCalls: this.#total,
      recent,
      errorRate: recent.filter((call) => call.outcome !== "ok").length / (recent.length || 1),
      medianMs: percentile(0.5),
      p95Ms: percentile(0.95),
      maxMs: percentile(1),
    };
  }
}
