import { randomInt } from "node:crypto";
import { sql } from "kysely";
import { z } from "zod";
import { bytes, count } from "../../../src/settings/fields.js";
import type { Database } from "../../../src/store/schema/index.js";
import type { Author } from "./author.js";
import type { Change, Kind } from "./entry.js";

export const historyLimits = z.strictObject({
  historyEntries: count
    .default(5000)
    .describe("Changes kept of each kind (pages, producers, accounts, settings), and removals that can be undone."),
  historyBytes: bytes.default(32 * 1024 ** 2).describe("The size of the history of each kind. The oldest go first."),
});

export type HistoryLimits = z.output<typeof historyLimits>;

let lastMicrosecond = 0;

/** Digits only, so that every collation sorts ids by time. The random end keeps instances apart. */
function newId(): string {
  lastMicrosecond = Math.max(lastMicrosecond + 1, Date.now() * 1000);
  return `${lastMicrosecond}${randomInt(100_000_000, 1_000_000_000)}`;
}

/** Writes in the transaction that makes the changes, so that there is no change without its entry. */
export class HistoryWriter {
  readonly author: Author;
  readonly #db: Database;
  readonly #limits: HistoryLimits;
  readonly #grown = new Set<Kind>();

  constructor(db: Database, limits: HistoryLimits, author: Author) {
    this.author = author;
    this.#db = db;
    this.#limits = limits;
  }

  async record({ kind, subject, name, action, before, after, secrets }: Change): Promise<void> {
    const json = {
      secrets: secrets?.length ? JSON.stringify(secrets) : null,
      old_settings: before ? JSON.stringify(before.settings) : null,
      new_settings: after ? JSON.stringify(after.settings) : null,
    };
    const row = {
      ...{ id: newId(), at: Date.now(), author: this.author.name, via: this.author.via, kind, subject, action },
      // PostgreSQL's text cannot hold a NUL, which a title may.
      name: name.replaceAll("\0", "").slice(0, 200).toWellFormed(),
      old_revision: before?.revision ?? null,
      new_revision: after?.revision ?? null,
      size: Buffer.byteLength(Object.values(json).join("")),
      ...json,
    };
    await this.#db.insertInto("portal_history").values(row).execute();
    this.#grown.add(kind);
  }

  /** Each kind has its own bound, so that a rush of new accounts cannot push out the versions of pages. */
  async trim(): Promise<void> {
    const { historyEntries, historyBytes } = this.#limits;
    for (const kind of this.#grown) {
      await sql`
        delete from portal_history where id in (
          select id from (
            select id, row_number() over newest as place, sum(size) over newest as bytes
            from portal_history where kind = ${kind} window newest as (order by id desc)
          ) as counted where place > 1 and (place > ${historyEntries} or bytes > ${historyBytes})
        )`.execute(this.#db);
    }
  }
}
