import { chmodSync, closeSync, mkdirSync, openSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import {
  CompiledQuery,
  Kysely,
  SqliteDialect,
  SqliteDriver,
  type DatabaseConnection,
  type SqliteDatabase,
  type SqliteStatement,
} from "kysely";
import { LRUCache } from "lru-cache";
import { codeOf } from "../user-error.js";
import type { Connection } from "./connection.js";
import { lockFolderFor, type StoreUser } from "./folder-lock.js";
import { readFormat } from "./migrations.js";
import type { Tables } from "./schema/index.js";
import { openSqlite, type SqliteFile } from "./sqlite-driver.js";

const BUSY_TIMEOUT_MS = 5000;
const FILE_NAME = "wsrp.sqlite";

export const sqliteFile = (folder: string): string => join(folder, FILE_NAME);

/** Kysely prepares each query anew, and a statement's native memory is freed only long after its last use. */
function reusingStatements(file: SqliteFile): SqliteDatabase {
  const statements = new LRUCache<string, SqliteStatement>({
    max: 500,
    // The long ones list values, and seldom come again.
    maxEntrySize: 4096,
    sizeCalculation: (_statement, query) => query.length,
    memoMethod: (query) => file.prepare(query),
  });
  return { prepare: (query) => statements.memo(query), close: () => file.close() };
}

class WritingDriver extends SqliteDriver {
  readonly #file: SqliteFile;

  constructor(file: SqliteFile) {
    super({ database: reusingStatements(file) });
    this.#file = file;
  }

  /** A deferred transaction that reads and then writes fails at once on a busy file; an immediate one waits. */
  override async beginTransaction(connection: DatabaseConnection): Promise<void> {
    await connection.executeQuery(CompiledQuery.raw("begin immediate"));
  }

  /** On a full disk SQLite has rolled back already, and a second rollback's error would hide the cause. */
  override async rollbackTransaction(connection: DatabaseConnection): Promise<void> {
    if (this.#file.inTransaction) await super.rollbackTransaction(connection);
  }
}

/** Changing the journal mode does not honour the busy timeout, so processes that start together retry. */
async function useWriteAheadLog(file: SqliteFile): Promise<void> {
  for (const deadline = Date.now() + BUSY_TIMEOUT_MS; ; await sleep(20)) {
    try {
      file.pragma("journal_mode = WAL");
      return;
    } catch (error) {
      if (codeOf(error) !== "SQLITE_BUSY" || Date.now() > deadline) throw error;
    }
  }
}

/** Asks SQLite at most once per turn of the event loop, in which a busy server handles many requests. */
function watchOutsideWrites(file: SqliteFile): () => number {
  const statement = file.prepare<[], number>("pragma data_version").pluck();
  let version: number | undefined;
  const expire = (): void => (version = undefined);
  return () => {
    if (version === undefined) {
      version = statement.get()!;
      setImmediate(expire);
    }
    return version;
  };
}

function createPrivately(folder: string): string {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  try {
    // SQLite gives its side files the mode of this one.
    closeSync(openSync(sqliteFile(folder), "wx", 0o600));
    // A folder that holds other things, as with `--data .`, is not ours to close.
    if (readdirSync(folder).every((name) => name.startsWith(FILE_NAME))) chmodSync(folder, 0o700);
  } catch (error) {
    // A mounted volume may belong to someone else; the files in it are private all the same.
    if (codeOf(error) !== "EEXIST" && codeOf(error) !== "EPERM") throw error;
  }
  return sqliteFile(folder);
}

/** Queries on a file as it is: nothing is set up or migrated. */
export function queriesOn<Schema>(file: SqliteFile): Kysely<Schema> {
  const dialect = new SqliteDialect({ database: file });
  dialect.createDriver = () => new WritingDriver(file);
  return new Kysely<Schema>({ dialect });
}

/** Opens the store in `folder`, or one that lives in memory when there is no folder. A `server` locks the folder. */
export async function connectSqlite(folder: string | undefined, server?: StoreUser): Promise<Connection> {
  const file = openSqlite(folder === undefined ? ":memory:" : createPrivately(folder), { timeout: BUSY_TIMEOUT_MS });
  const db = queriesOn<Tables>(file);
  let unlock: (() => void) | undefined;
  try {
    await readFormat(db, "sqlite"); // Before anything is written, the journal mode included.
    if (server && folder !== undefined) unlock = await lockFolderFor(server, folder);
    await useWriteAheadLog(file);
    // better-sqlite3 is built with NORMAL for WAL files, which may lose acknowledged commits in a power cut.
    file.pragma("synchronous = FULL");
    file.pragma("foreign_keys = ON");
  } catch (error) {
    file.close();
    unlock?.();
    throw error;
  }
  return {
    db,
    dialect: "sqlite",
    outsideWrites: watchOutsideWrites(file),
    lock: (_name, work) => work(), // One server per file: the store's own queue is the whole lock.
    ping: async () => void (await readFormat(db, "sqlite")),
    close: () => db.destroy().finally(unlock),
  };
}
