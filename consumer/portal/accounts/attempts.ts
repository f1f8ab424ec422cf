// Limits the guessing of passwords. The counts are in the database, so they hold across instances and restarts.
import { sql } from "kysely";
import { networkOf } from "../../../src/request-origin.js";
import type { Database } from "../../../src/store/schema/index.js";
import { PortalError } from "../text/index.js";
import { foldName } from "./account.js";
import type { AccountLimits } from "./limits.js";
import { digestOf } from "./tokens.js";

export class Attempts {
  readonly #db: Database;
  readonly #limits: AccountLimits;

  constructor(db: Database, limits: AccountLimits) {
    this.#db = db;
    this.#limits = limits;
  }

  /**
   * Runs `check` unless there have been too many failures. It fails by returning `undefined`. An attempt is counted
   * before it is checked, so that guesses sent all at once are counted too.
   */
  async guard<T>(name: string, address: string, check: () => Promise<T | undefined>): Promise<T | undefined> {
    const [who, where] = [foldName(name), networkOf(address)];
    const idOf = (...parts: string[]): string => digestOf(JSON.stringify(parts));
    const pair = idOf(who, where);
    const counters: [string, number][] = [
      [idOf("", where), this.#limits.attemptsPerAddress],
      [pair, this.#limits.attempts],
      [idOf(who), this.#limits.attemptsPerName],
    ];
    await this.#count(counters);
    let result: T | undefined;
    try {
      result = await check();
    } catch (error) {
      await this.#takeBack(counters);
      throw error;
    }
    if (result === undefined) return undefined;
    await this.#takeBack(counters);
    await this.#db.deleteFrom("portal_attempts").where("id", "=", pair).execute();
    return result;
  }

  /** A refusal rolls the counts back, so a caller who is shut out cannot run up another's count. */
  async #count(counters: [string, number][]): Promise<void> {
    const now = Date.now();
    const expiry = now + Math.round(this.#limits.attemptSeconds * 1000);
    await this.#makeRoom(now);
    await this.#db.transaction().execute(async (db) => {
      for (const [id, most] of counters) {
        const { attempts, expires_at } = await db
          .insertInto("portal_attempts")
          .values({ id, attempts: 1, expires_at: expiry })
          .onConflict((conflict) => conflict.column("id").doUpdateSet({ attempts: sql`portal_attempts.attempts + 1` }))
          .returningAll()
          .executeTakeFirstOrThrow();
        if (attempts <= most) continue;
        const minutes = Math.max(1, Math.ceil((expires_at - now) / 60_000));
        throw new PortalError("people.tooManyAttempts", { values: { minutes }, status: 429 });
      }
    });
  }

  async #takeBack(counters: [string, number][]): Promise<void> {
    for (const [id] of counters) {
      const row = this.#db.updateTable("portal_attempts").where("id", "=", id).where("attempts", ">", 0);
      await row.set({ attempts: sql`attempts - 1` }).execute();
    }
  }

  /** When the table is full, the lowest counts go first: a flood of new names cannot lift a block. */
  async #makeRoom(now: number): Promise<void> {
    const rows = this.#db.deleteFrom("portal_attempts");
    await rows.where("expires_at", "<=", now).execute();
    const all = this.#db.selectFrom("portal_attempts");
    const { total } = await all.select(({ fn }) => fn.countAll<number>().as("total")).executeTakeFirstOrThrow();
    const excess = total - this.#limits.attemptRecords;
    if (excess > 0) await rows.where("id", "in", all.select("id").orderBy("attempts").limit(excess)).execute();
  }
}
