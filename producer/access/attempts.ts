// Limits the guessing of consumers' passwords. Each instance counts in its own memory, so a guess costs no query.
import { createHash } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { LRUCache } from "lru-cache";
import type { Log } from "../../src/observe/log.js";
import { clientAddress, networkOf } from "../../src/request-origin.js";
import type { ProducerLimits } from "../limits.js";

const MOST_COUNTS = 50_000;

export class Attempts {
  readonly #counts = new LRUCache<string, { failures: number; until: number }>({ max: MOST_COUNTS });
  readonly #refused = new WeakMap<IncomingMessage, number>();

  constructor(
    private readonly limits: Pick<ProducerLimits, "attempts" | "attemptSeconds">,
    private readonly trustProxy: boolean,
    private readonly now: () => number,
    private readonly log: Log,
  ) {}

  /**
   * Runs `check`, which fails by returning nothing, unless it has failed too often. Failures count for a name and an
   * address together, so that neither a stranger nor a neighbour with an old password can shut a consumer out.
   */
  guard<T>(request: IncomingMessage, name: string, check: () => T | undefined): T | undefined {
    const [address, now] = [clientAddress(request, this.trustProxy), this.now()];
    const key = createHash("sha256")
      .update(`${networkOf(address)} ${name}`)
      .digest("base64");
    const known = this.#counts.get(key);
    const count = known && known.until > now ? known : { failures: 0, until: now + this.limits.attemptSeconds * 1000 };
    if (count.failures >= this.limits.attempts) {
      this.#refused.set(request, Math.ceil((count.until - now) / 1000));
      return undefined;
    }
    const result = check();
    if (result !== undefined) return result;
    this.#counts.set(key, count);
    // The name is not logged, since it is sometimes a password in the wrong place.
    if (++count.failures === this.limits.attempts)
      this.log.warn({ address }, "too many wrong passwords (limits.attempts)");
    return undefined;
  }

  /** If this request's password was not even checked, the seconds until it would be. */
  retryAfter(request: IncomingMessage): number | undefined {
    return this.#refused.get(request);
  }
}
