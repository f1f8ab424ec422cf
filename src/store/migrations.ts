import { sql, type ColumnDataType } from "kysely";
import { UserError } from "../user-error.js";
import { tables, type Database } from "./schema/index.js";
import type { ColumnType, Table } from "./table.js";

export type Dialect = "sqlite" | "postgres";
export type Migration = (db: Database, dialect: Dialect) => Promise<void>;

/** Step `n` (from 0) takes format `n + 1` to format `n + 2`. A new store is made from the declared tables instead. */
const MIGRATIONS: readonly Migration[] = [
  async (db, dialect) => {
    await db.schema.alterTable("portal_accounts").addColumn("roles_problem", "text").execute();
    await db.schema.alterTable("portal_accounts").addColumn("revision", COLUMN_TYPES[dialect].integer).execute();
    // A later step that changes one of these must leave a copy of its present declaration here.
    const added = ["portal_settings", "portal_history", "portal_removed", "portal_outcomes"];
    for (const name of added) await createTable(db, dialect, name, tables[name]!);
  },
];

export const FORMAT_VERSION = MIGRATIONS.length + 1;

const COLUMN_TYPES: Record<Dialect, Record<ColumnType, ColumnDataType>> = {
  sqlite: { text: "text", integer: "integer", blob: "blob" },
  postgres: { text: "text", integer: "bigint", blob: "bytea" },
};

const MIGRATION_LOCK = 0x77737270;

async function createTable(db: Database, dialect: Dialect, name: string, table: Table): Promise<void> {
  let builder = db.schema.createTable(name).addPrimaryKeyConstraint(`${name}_pk`, table.primaryKey as never);
  for (const [column, declared] of Object.entries(table.columns)) {
    builder = builder.addColumn(
      column,
      COLUMN_TYPES[dialect][declared.replace("?", "") as ColumnType],
      (definition) => {
        const checked = declared.endsWith("?") ? definition : definition.notNull();
        const target = table.references?.[column];
        return target ? checked.references(target).onDelete("cascade") : checked;
      },
    );
  }
  await builder.execute();
  for (const columns of [...(table.indexes ?? []), ...(table.unique ?? [])]) {
    const index = db.schema
      .createIndex(`${name}_by_${columns.join("_")}`)
      .on(name)
      .columns(columns);
    await (table.unique?.includes(columns) ? index.unique() : index).execute();
  }
}

/** The store's format version, or 0 for an empty database. Refuses a format that is newer than this code. */
export async function readFormat(db: Database, dialect: Dialect, newest = FORMAT_VERSION): Promise<number> {
  const exists = await (
    dialect === "sqlite"
      ? sql`select 1 from sqlite_master where name = 'wsrp_format'`
      : sql`select 1 from pg_tables where schemaname = current_schema() and tablename = 'wsrp_format'`
  ).execute(db);
  if (exists.rows.length === 0) return 0;
  const version = (await sql<{ version: number }>`select version from wsrp_format`.execute(db)).rows[0]?.version ?? 0;
  if (version > newest) {
    throw new UserError(
      `the data has format ${version}, and this release reads formats up to ${newest}; ` +
        "upgrade wsrp-portal. Nothing was changed.",
    );
  }
  return version;
}

/** Brings the store to the current format in one transaction. Of instances that start together, one does the work. */
export async function migrate(db: Database, dialect: Dialect, migrations = MIGRATIONS): Promise<void> {
  const newest = migrations.length + 1;
  if ((await readFormat(db, dialect, newest)) === newest) return;
  await db.transaction().execute(async (transaction) => {
    if (dialect === "postgres") await sql`select pg_advisory_xact_lock(${MIGRATION_LOCK})`.execute(transaction);
    const version = await readFormat(transaction, dialect, newest);
    if (version === 0) {
      await sql`create table wsrp_format (version integer not null)`.execute(transaction);
      await sql`insert into wsrp_format (version) values (0)`.execute(transaction);
      for (const [name, table] of Object.entries(tables)) await createTable(transaction, dialect, name, table);
    } else {
      for (const step of migrations.slice(version - 1)) await step(transaction, dialect);
    }
    await sql`update wsrp_format set version = ${newest}`.execute(transaction);
  });
}
