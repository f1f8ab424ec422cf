// Copies every table from one store to another, a few rows at a time.
import { sql } from "kysely";
import type { AnyDatabase } from "./contents.js";
import type { Dialect } from "./migrations.js";
import { tables } from "./schema/index.js";

type Rows = Record<string, unknown>[];

const ROWS_PER_INSERT = 200;

async function* sqliteRows(from: AnyDatabase, table: string): AsyncGenerator<Rows> {
  for (let last = 0; ;) {
    const rows = await from
      .selectFrom(table)
      .selectAll()
      .select(sql`rowid`.as("_position"))
      .where(sql<boolean>`rowid > ${last}`)
      .orderBy(sql`rowid`)
      .limit(ROWS_PER_INSERT)
      .execute();
    if (rows.length === 0) return;
    yield rows.map(({ _position, ...row }) => row);
    last = rows.at(-1)!._position as number;
  }
}

async function* postgresRows(from: AnyDatabase, table: string): AsyncGenerator<Rows> {
  await sql`declare copied no scroll cursor for select * from ${sql.table(table)}`.execute(from);
  const next = sql<Rows[number]>`fetch ${sql.lit(ROWS_PER_INSERT)} from copied`;
  for (let rows; ({ rows } = await next.execute(from)).rows.length > 0;) yield rows;
  await sql`close copied`.execute(from);
}

/** Says how many rows there were. On PostgreSQL, `from` must be a transaction. */
export async function copyRows(from: AnyDatabase, dialect: Dialect, to: AnyDatabase): Promise<number> {
  let copied = 0;
  for (const table of Object.keys(tables)) {
    for await (const rows of (dialect === "sqlite" ? sqliteRows : postgresRows)(from, table)) {
      await to.insertInto(table).values(rows).execute();
      copied += rows.length;
    }
  }
  return copied;
}
