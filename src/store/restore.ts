import { existsSync } from "node:fs";
import { chmod, copyFile, mkdtemp, readFile, rename, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { sql, type Kysely } from "kysely";
import { codeOf, messageOf, UserError } from "../user-error.js";
import { backupKeyFile } from "./backup.js";
import { tables } from "./schema/index.js";
import { secretKeyFile } from "./sealer.js";
import { sqliteFile } from "./sqlite.js";
import { openStore, type Store, type StoreLocation } from "./store.js";

type AnyDatabase = Kysely<Record<string, Record<string, unknown>>>;

const ROWS_PER_INSERT = 200;

function checkSound(file: string): void {
  const copy = new Sqlite(file);
  try {
    if (copy.pragma("quick_check", { simple: true }) !== "ok") throw new Error("it is damaged");
    if (!copy.prepare("select 1 from sqlite_master where name = 'wsrp_format'").get()) {
      throw new Error('it was not made by "wsrp backup"');
    }
  } finally {
    copy.close();
  }
}

/** Opens a copy, so that migrating an older backup leaves the file as it was. */
async function openBackup(backup: string, folder: string): Promise<Store> {
  try {
    await copyFile(backup, sqliteFile(folder));
    await chmod(sqliteFile(folder), 0o600);
    checkSound(sqliteFile(folder));
    return await openStore({ data: folder });
  } catch (error) {
    const cause = codeOf(error) === "ENOENT" ? "there is no such file" : messageOf((error as Error).cause ?? error);
    throw new UserError(`cannot restore ${backup}: ${cause}`);
  }
}

async function holdsData(db: AnyDatabase): Promise<boolean> {
  // Any server makes its keys just by starting.
  for (const name of Object.keys(tables).filter((table) => table !== "signing_keys")) {
    if (await db.selectFrom(name).selectAll().limit(1).executeTakeFirst()) return true;
  }
  return false;
}

async function copyTable(from: AnyDatabase, to: AnyDatabase, name: string): Promise<number> {
  for (let copied = 0, last = 0; ;) {
    const rows = await from
      .selectFrom(name)
      .selectAll()
      .select(sql`rowid`.as("_position"))
      .where(sql<boolean>`rowid > ${last}`)
      .orderBy(sql`rowid`)
      .limit(ROWS_PER_INSERT)
      .execute();
    if (rows.length === 0) return copied;
    await to
      .insertInto(name)
      .values(rows.map(({ _position, ...row }) => row))
      .execute();
    copied += rows.length;
    last = rows.at(-1)!._position as number;
  }
}

/** A key that is replaced is kept, since other backups may need it. */
async function restoreKey(backup: string, data: string): Promise<void> {
  const [key, file] = [await readFile(backupKeyFile(backup)), secretKeyFile(data)];
  if (existsSync(file)) {
    if (key.equals(await readFile(file))) return;
    await rename(file, `${file}.before-${Date.now()}`);
  }
  await writeFile(file, key, { mode: 0o600, flush: true });
}

/** Replaces a store's content with a backup's in one transaction. Returns the number of rows. */
export async function restore(backup: string, location: StoreLocation, replace: boolean): Promise<number> {
  const folder = await mkdtemp(join(tmpdir(), "wsrp-restore-"));
  let source: Store | undefined;
  let target: Store | undefined;
  try {
    source = await openBackup(backup, folder);
    target = await openStore(location);
    const from = source.db as unknown as AnyDatabase;
    const rows = await (target.db as unknown as AnyDatabase).transaction().execute(async (to) => {
      if (!replace && (await holdsData(to)))
        throw new UserError("the target holds data already; add --replace to discard that");
      for (const name of Object.keys(tables).reverse()) await to.deleteFrom(name).execute();
      let copied = 0;
      for (const name of Object.keys(tables)) copied += await copyTable(from, to, name);
      return copied;
    });
    if (location.data && existsSync(backupKeyFile(backup))) await restoreKey(backup, location.data);
    return rows;
  } finally {
    await Promise.all([source?.close(), target?.close()]);
    await rm(folder, { recursive: true, force: true });
  }
}
