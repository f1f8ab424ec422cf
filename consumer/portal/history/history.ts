import { sql, type SelectQueryBuilder } from "kysely";
import type { Database, Tables } from "../../../src/store/schema/index.js";
import { entryOf, type Entry, type Kind } from "./entry.js";

interface Filter {
  kinds: readonly Kind[];
  subject?: string | undefined;
  /** Looked for in the names of authors and subjects. */
  search?: string | undefined;
}

const withoutNul = (text: string): string => text.replaceAll("\0", "");

/** Reads the history. Every list has the newest first. */
export class History {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  async list(
    { kinds, subject, search }: Filter,
    offset: number,
    limit: number,
  ): Promise<{ entries: Entry[]; total: number }> {
    let matching = this.#db.selectFrom("portal_history").where("kind", "in", kinds);
    if (subject) matching = matching.where("subject", "=", withoutNul(subject));
    if (search) {
      const pattern = `%${withoutNul(search).replace(/[!%_]/g, "!$&")}%`;
      matching = matching.where(sql<boolean>`lower(author || ' ' || name) like lower(${pattern}) escape '!'`);
    }
    const ids = matching.select("id").orderBy("id", "desc").limit(limit).offset(offset);
    const rows = await this.#db
      .selectFrom("portal_history")
      .selectAll()
      .where("id", "in", ids)
      .orderBy("id", "desc")
      .execute();
    const { total } = await matching.select(({ fn }) => fn.countAll<number>().as("total")).executeTakeFirstOrThrow();
    return { entries: rows.map(entryOf), total };
  }

  async withId(id: string): Promise<Entry | undefined> {
    const row = await this.#db
      .selectFrom("portal_history")
      .selectAll()
      .where("id", "=", withoutNul(id))
      .executeTakeFirst();
    return row && entryOf(row);
  }

  /** The change that ended this revision, if it is still kept. Its `before` is that revision. */
  async leaving(kind: Kind, subject: string, revision: number): Promise<Entry | undefined> {
    const row = await this.#about(kind, subject)
      .where("old_revision", "=", revision)
      .where("new_revision", ">", revision)
      .executeTakeFirst();
    return row && entryOf(row);
  }

  /** The latest of the changes that made revisions after this one. */
  async since(kind: Kind, subject: string, revision: number, limit: number): Promise<Entry[]> {
    const rows = await this.#about(kind, subject)
      .where("new_revision", ">", revision)
      .orderBy("new_revision", "desc")
      .orderBy("id", "desc")
      .limit(limit)
      .execute();
    return rows.map(entryOf);
  }

  #about(kind: Kind, subject: string): SelectQueryBuilder<Tables, "portal_history", Tables["portal_history"]> {
    return this.#db.selectFrom("portal_history").selectAll().where("kind", "=", kind).where("subject", "=", subject);
  }
}
