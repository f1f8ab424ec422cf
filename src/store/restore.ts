import { existsSync, statSync } from "node:fs";
import { access, chmod, constants, copyFile, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { sql } from "kysely";
import { renameWithRetry } from "../rename.js";
import { codeOf, messageOf, UserError } from "../user-error.js";
import { backUp, backupKeyFile } from "./backup.js";
import { contentsOf, type AnyDatabase, type Contents } from "./contents.js";
import { copyRows } from "./copy-rows.js";
import { isDamage } from "./failures.js";
import { lastServerOf, lockFolder, STORE_USER_NAMES, type StoreUser } from "./folder-lock.js";
import { FORMAT_VERSION } from "./migrations.js";
import { tables } from "./schema/index.js";
import { secretKeyFile } from "./secret-key.js";
import { openSqlite, type SqliteFile } from "./sqlite-driver.js";
import { queriesOn, sqliteFile } from "./sqlite.js";
import { openStore, type Store, type StoreLocation } from "./store.js";

export interface Restored {
  rows: number;
  /** The file that has what the store held before. */
  setAside?: string;
}

const isStore = (file: SqliteFile): boolean =>
  Boolean(file.prepare("select 1 from sqlite_master where name = 'wsrp_format'").get());

function checkSound(path: string): void {
  const copy = openSqlite(path);
  try {
    if (copy.pragma("quick_check", { simple: true }) !== "ok") throw new Error("it is damaged");
    if (!isStore(copy)) throw new Error('it was not made by "wsrp backup"');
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

/** Refuses a restore that would lose what it was not asked to, or that puts one kind of server's data over another's. */
function checkTarget(backup: Contents, target: Contents, replace: boolean): void {
  // Only a producer can leave no trace of itself.
  const users = backup.users.size ? backup.users : new Set<StoreUser>(["producer"]);
  const lost = [...target.users].find((user) => !users.has(user) && !(user === "middleware" && users.has("portal")));
  if (lost) {
    const names = [...users].map((user) => STORE_USER_NAMES[user]).join(" and ");
    throw new UserError(
      `this is the backup of ${names}, and the target is the store of ${STORE_USER_NAMES[lost]}. Nothing was changed`,
    );
  }
  if (target.holdsData && !replace) throw new UserError("the target holds data already; add --replace to discard that");
}

/** Why this release cannot work on the file in place, if it cannot. */
function obstacleIn(file: SqliteFile): string | undefined {
  try {
    if (file.pragma("integrity_check(1)", { simple: true }) !== "ok") return "is damaged";
    const format = isStore(file) ? file.prepare<[], number>("select version from wsrp_format").pluck().get() : 0;
    return Number(format) > FORMAT_VERSION ? "has the format of a later release" : undefined;
  } catch (error) {
    if (isDamage(error)) return "is damaged";
    throw error;
  }
}

/** Keeps what a data folder holds: as a backup if the store is usable, else by moving its files out of the way. */
async function setAside(data: string, backup: Contents, replace: boolean): Promise<string | undefined> {
  const path = sqliteFile(data);
  if (!statSync(path, { throwIfNoEntry: false })?.size) return undefined;
  const file = openSqlite(path, { readonly: true });
  let obstacle: string | undefined;
  let target: Contents;
  try {
    obstacle = obstacleIn(file);
    target = await contentsOf(queriesOn(file));
  } finally {
    file.close();
  }
  const server = lastServerOf(data);
  if (obstacle && server && target.users.size === 0) target.users.add(server.kind);
  checkTarget(backup, target, replace || obstacle !== undefined);

  const aside = `${path}.before-${Date.now()}`;
  if (!obstacle) {
    if (!target.holdsData) return undefined;
    await backUp(data, aside);
    return aside;
  }
  if (!replace) throw new UserError(`the store in ${data} ${obstacle}; add --replace to set it aside`);
  const unlock = await lockFolder(data, "stop that first").catch((error: unknown) => {
    throw new UserError(`the store in ${data} ${obstacle}, and cannot be set aside: ${messageOf(error)}`);
  });
  try {
    // The log goes first, so that it can never be applied to the new file.
    for (const end of ["-wal", "-shm", ""]) if (existsSync(path + end)) await renameWithRetry(path + end, aside + end);
  } finally {
    unlock();
  }
  return aside;
}

/** Beside the backup, or else in the current folder. */
async function folderForAside(backup: string): Promise<string> {
  const isWritable = await access(dirname(backup), constants.W_OK).then(
    () => true,
    () => false,
  );
  return isWritable ? dirname(backup) : ".";
}

/** Keeps what PostgreSQL holds as a backup. Writers wait until the restore has ended, so that it misses nothing. */
async function setPostgresAside(from: AnyDatabase, backup: string, scratch: string): Promise<string> {
  await sql`lock table ${sql.join(Object.keys(tables).map((name) => sql.table(name)))} in exclusive mode`.execute(from);
  const aside = join(await folderForAside(backup), `wsrp.postgres.before-${Date.now()}`);
  try {
    const copy = await openStore({ data: scratch });
    await (copy.db as unknown as AnyDatabase)
      .transaction()
      .execute((to) => copyRows(from, "postgres", to))
      .finally(() => copy.close());
    await backUp(scratch, aside);
    return aside;
  } catch (error) {
    throw new UserError(`cannot set the database's content aside, so nothing was changed: ${messageOf(error)}`);
  }
}

/** A key that is replaced is kept, since other backups may need it. */
async function restoreKey(backup: string, data: string): Promise<void> {
  const [key, file] = [await readFile(backupKeyFile(backup)), secretKeyFile(data)];
  if (existsSync(file)) {
    if (key.equals(await readFile(file))) return;
    await renameWithRetry(file, `${file}.before-${Date.now()}`);
  }
  await writeFile(file, key, { mode: 0o600, flush: true });
}

/** Replaces a store's content with a backup's in one transaction. */
export async function restore(backup: string, location: StoreLocation, replace: boolean): Promise<Restored> {
  const folder = await mkdtemp(join(tmpdir(), "wsrp-restore-"));
  let source: Store | undefined;
  let target: Store | undefined;
  try {
    source = await openBackup(backup, folder);
    const from = source.db as unknown as AnyDatabase;
    const contents = await contentsOf(from);
    let aside = location.data ? await setAside(location.data, contents, replace) : undefined;
    target = await openStore(location);
    const rows = await (target.db as unknown as AnyDatabase).transaction().execute(async (to) => {
      const held = await contentsOf(to);
      checkTarget(contents, held, replace);
      if (location.database && held.holdsData) aside = await setPostgresAside(to, backup, join(folder, "aside"));
      for (const name of Object.keys(tables).reverse()) await to.deleteFrom(name).execute();
      return copyRows(from, "sqlite", to);
    });
    if (location.data && existsSync(backupKeyFile(backup))) await restoreKey(backup, location.data);
    return { rows, setAside: aside };
  } finally {
    await Promise.all([source?.close(), target?.close()]);
    await rm(folder, { recursive: true, force: true });
  }
}
