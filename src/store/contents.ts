// What a store holds and whose it is, so that a restore can tell a mistake from an intention.
import { sql, type Kysely } from "kysely";
import { isDamage } from "./failures.js";
import type { StoreUser } from "./folder-lock.js";
import { consumerTables } from "./schema/consumer.js";
import { portalTables } from "./schema/portal.js";
import { producerTables } from "./schema/producer.js";

export type AnyDatabase = Kysely<Record<string, Record<string, unknown>>>;

export interface Contents {
  users: Set<StoreUser>;
  /** Whether there is more than the keys that a server makes just by starting. */
  holdsData: boolean;
}

const TABLES: [StoreUser, object][] = [
  ["producer", producerTables],
  ["portal", portalTables],
  ["middleware", consumerTables],
];

/** In a damaged store, or one of another format, it goes by the tables that can be read. */
export async function contentsOf(db: AnyDatabase): Promise<Contents> {
  const has = async (table: string, condition = sql<boolean>`1 = 1`): Promise<boolean> => {
    try {
      return Boolean(
        await db
          .selectFrom(table)
          .select(sql`1`.as("one"))
          .where(condition)
          .limit(1)
          .executeTakeFirst(),
      );
    } catch (error) {
      if (isDamage(error) || /no such table/.test(String(error))) return false;
      throw error;
    }
  };
  const users = new Set<StoreUser>();
  for (const [user, tables] of TABLES) {
    // Outcomes come just by showing a page, and nobody would miss them.
    for (const table of Object.keys(tables)) if (table !== "portal_outcomes" && (await has(table))) users.add(user);
  }
  const holdsData = users.size > 0;
  if (await has("signing_keys", sql`name like 'portal-%'`)) users.add("portal");
  if (await has("signing_keys", sql`name = 'page-urls'`)) users.add("middleware");
  // A portal has the middleware's tables too.
  if (users.has("portal")) users.delete("middleware");
  return { users, holdsData };
}
