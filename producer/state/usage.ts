import { sql } from "kysely";
import type { Database, Tables } from "../../src/store/schema/index.js";
import type { Usage } from "./quota.js";

type Sized = "producer_clones" | "producer_sessions" | "producer_exports";

/** The rows of a table and the sum of their sizes: all of them, or one owner's. */
export async function measureTable(db: Database, table: Sized, owner?: string): Promise<Usage> {
  const where = owner === undefined ? sql`` : sql`where owner = ${owner}`;
  const query = sql<{ n: number; bytes: number | string | null }>`
    select count(*) as n, sum(size) as bytes from ${sql.table(table)} ${where}`;
  const { n, bytes } = (await query.execute(db)).rows[0]!;
  return { rows: n, bytes: Number(bytes) };
}

export async function countTable(db: Database, table: keyof Tables): Promise<Usage> {
  const { rows } = await sql<{ n: number }>`select count(*) as n from ${sql.table(table)}`.execute(db);
  return { rows: rows[0]!.n, bytes: 0 };
}
