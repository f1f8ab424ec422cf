import { LRUCache } from "lru-cache";

export interface Usage {
  rows: number;
  bytes: number;
}

/** Where other instances write too, each spends this part of the room that it saw, and not for long. */
const SHARED_PART = 1 / 8;
const SHARED_TRUST_MS = 30_000;
/** A full table of many rows is not counted again for every caller that it refuses. */
const MANY_ROWS = 10_000;
const REFUSAL_MS = 1000;

/** A cap on a table's rows and bytes. It counts them only when the room that it last saw runs out. */
export class Quota {
  readonly #limit: Usage;
  readonly #measure: () => Promise<Usage>;
  readonly #shared: boolean;
  /** Writes that have begun, which a count may not see yet. */
  readonly #writing: Usage = { rows: 0, bytes: 0 };
  #used: Usage = { rows: 0, bytes: 0 };
  #ceiling: Usage = { rows: -1, bytes: -1 };
  #measuredAt = -Infinity;
  #measuring: Promise<void> | undefined;

  constructor(limit: Usage, measure: () => Promise<Usage>, shared: boolean) {
    this.#limit = limit;
    this.#measure = measure;
    this.#shared = shared;
  }

  /** Runs `write` if there is room for what it adds, and otherwise `refuse`. */
  async spend<T>(need: Usage, write: () => Promise<T>, refuse: () => T | Promise<T>): Promise<T> {
    if (need.rows <= 0 && need.bytes <= 0) return write();
    if (this.#mustMeasure(need)) await (this.#measuring ??= this.#refresh());
    if (!this.#fits(need, this.#limit)) return refuse();
    add(this.#used, need, 1);
    add(this.#writing, need, 1);
    try {
      return await write();
    } finally {
      add(this.#writing, need, -1);
    }
  }

  /** Says that rows were removed, so that the next caller is not refused on an old count. */
  freed(): void {
    this.#measuredAt -= REFUSAL_MS;
  }

  #fits(need: Usage, bound: Usage): boolean {
    const rowsFit = need.rows <= 0 || this.#used.rows + need.rows <= bound.rows;
    return rowsFit && this.#used.bytes + need.bytes <= bound.bytes;
  }

  #mustMeasure(need: Usage): boolean {
    const age = performance.now() - this.#measuredAt;
    if (this.#fits(need, this.#ceiling)) return this.#shared && age > SHARED_TRUST_MS;
    return this.#fits(need, this.#limit) || this.#used.rows < MANY_ROWS || age > REFUSAL_MS;
  }

  async #refresh(): Promise<void> {
    try {
      const unseen = { ...this.#writing };
      const before = { ...this.#used };
      const used = await this.#measure();
      add(unseen, this.#used, 1);
      add(unseen, before, -1);
      add(used, unseen, 1);
      const part = this.#shared ? SHARED_PART : 1;
      const ceiling = (key: keyof Usage): number =>
        this.#limit[key] === Infinity ? Infinity : used[key] + (this.#limit[key] - used[key]) * part;
      this.#used = used;
      this.#ceiling = { rows: ceiling("rows"), bytes: ceiling("bytes") };
      this.#measuredAt = performance.now();
    } finally {
      this.#measuring = undefined;
    }
  }
}

function add(total: Usage, amount: Usage, sign: 1 | -1): void {
  total.rows += sign * amount.rows;
  total.bytes += sign * amount.bytes;
}

/** A quota for each owner that has written lately. */
export function quotaPerOwner(max: number, create: (owner: string) => Quota): (owner: string) => Quota {
  const quotas = new LRUCache<string, Quota>({ max, memoMethod: (owner) => create(owner) });
  return (owner) => quotas.memo(owner);
}
