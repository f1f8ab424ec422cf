import { randomBytes } from "node:crypto";
import type { Compilable } from "kysely";
import { KeyedQueue } from "../keyed-queue.js";
import { silentLog, type Log } from "../observe/log.js";
import { messageOf, UserError } from "../user-error.js";
import type { Connection } from "./connection.js";
import { isDamage, storeOutage, withinDeadline } from "./failures.js";
import type { StoreUser } from "./folder-lock.js";
import { BatchedLookups, separateLookup, type Lookup } from "./lookups.js";
import { migrate } from "./migrations.js";
import { RowCache, type RowCacheLimits } from "./row-cache.js";
import type { Database } from "./schema/index.js";
import { Sealer } from "./sealer.js";
import { secretKeyOf } from "./secret-key.js";
import { SilenceWatch } from "./silence.js";

const PING_MS = 1500;

/** Where a server keeps its data. With neither `data` nor `database`, it is kept in memory and lost at exit. */
export interface StoreLocation {
  /** A folder for a SQLite file. One server uses it at a time. */
  data?: string;
  /** A `postgres://` URL. Any number of instances may share it. */
  database?: string;
  /** Encrypts stored credentials. A data folder makes its own. */
  secretKey?: string;
}

export class Store {
  /** SQLite has one connection: inside `db.transaction()`, a query on `db` itself would wait for ever. */
  readonly db: Database;
  /** Whether other instances may be serving from the same data. */
  readonly shared: boolean;
  readonly sealer: Sealer;
  readonly #connection: Connection;
  readonly #queue = new KeyedQueue();
  readonly #log: Log;
  readonly #lookups: BatchedLookups;
  readonly #silence = new SilenceWatch(() => this.#connection.ping());
  /** Reads that were given up on, and are still out. */
  #overdue = 0;
  #isStandingIn = false;
  #closed: Promise<void> | undefined;

  constructor(connection: Connection, sealer: Sealer, log: Log) {
    this.#log = log;
    this.db = connection.db;
    this.shared = connection.dialect === "postgres";
    this.sealer = sealer;
    this.#connection = connection;
    this.#lookups = new BatchedLookups(this.db);
  }

  cache<Value>(limits: RowCacheLimits<Value>): RowCache<Value> {
    return new RowCache(limits, this.#connection.outsideWrites);
  }

  /** Prepares a read for the path of every request. `query` has no parameters, and `keys` are text columns of it. */
  lookup<Row>(query: Compilable<Row>, keys: (keyof Row & string)[], blobs: (keyof Row & string)[] = []): Lookup<Row> {
    const source = { sql: query.compile().sql, keys, blobs };
    if (!this.shared) return separateLookup(this.db, source) as Lookup<Row>;
    return (...key) => this.#lookups.find(source, key) as Promise<Row[]>;
  }

  /** Runs `work` while no other, in any instance, runs under this name. It is no transaction. Do not nest locks. */
  lock<T>(name: string, work: () => Promise<T>): Promise<T> {
    return this.#queue.run(name, () => this.#connection.lock(name, work));
  }

  /** Fails, as in an outage, when `work` takes over `ms`. SQLite cannot hang in that way, and is spared the timer. */
  within<T>(ms: number, work: Promise<T>): Promise<T> {
    return this.shared ? withinDeadline(work, ms) : work;
  }

  /** Waits for `work` however long it takes, unless the database hangs meanwhile: that is a `DatabaseSilentError`. */
  whileAnswering<T>(work: Promise<T>): Promise<T> {
    return this.shared ? this.#silence.during(work) : work;
  }

  /**
   * What `read` gives, or what `standIn` gives if the database is away or silent for `patienceMs`. While a read is
   * overdue, later ones do not queue up behind it. If `standIn` has nothing, the read takes its course.
   */
  async readOr<T>(patienceMs: number, read: () => Promise<T>, standIn: () => T | undefined): Promise<T> {
    const known = this.#overdue > 0 ? standIn() : undefined;
    if (known !== undefined) return known;
    const reading = read();
    try {
      const value = await withinDeadline(reading, patienceMs);
      this.#isStandingIn = false;
      return value;
    } catch (error) {
      if (!storeOutage(error)) throw error;
      if (!this.#isStandingIn) this.#log.warn({ cause: messageOf(error) }, "showing pages from what was last read");
      this.#isStandingIn = true;
      this.#overdue++;
      const settled = (): void => void this.#overdue--;
      reading.then(settled, settled);
      return standIn() ?? (await reading);
    }
  }

  /** A random key, made on first use and the same for every instance. */
  async signingKey(name: string): Promise<Buffer> {
    const query = this.db.selectFrom("signing_keys").select("value").where("name", "=", name);
    const found = await query.executeTakeFirst();
    if (found) return found.value;
    await this.db
      .insertInto("signing_keys")
      .values({ name, value: randomBytes(32) })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
    return (await query.executeTakeFirstOrThrow()).value;
  }

  /** Rejects, within two seconds, when the database does not answer or is read-only. */
  ping(): Promise<void> {
    return withinDeadline(this.#connection.ping(), PING_MS);
  }

  close(): Promise<void> {
    return (this.#closed ??= this.#connection.close());
  }
}

/** Names a store without its password. */
function describe({ data, database }: StoreLocation): string {
  if (!database) return `the data folder ${data}`;
  const url = URL.parse(database);
  return url ? `the database ${url.host}${url.pathname}` : "the database";
}

/** Connects, and creates or migrates the tables. A `server` keeps other servers out of its folder; a command does not. */
export async function openStore(location: StoreLocation, log: Log = silentLog, server?: StoreUser): Promise<Store> {
  const { data, database } = location;
  if (database && data) throw new UserError("give a data folder or a database URL, not both");
  if (database && !/^postgres(ql)?:\/\//.test(database)) throw new UserError("a database URL starts with postgres://");
  let connection: Connection | undefined;
  try {
    connection = database
      ? (await import("./postgres.js")).connectPostgres(database, log)
      : await (await import("./sqlite.js")).connectSqlite(data, server);
    await migrate(connection.db, connection.dialect);
  } catch (error) {
    await connection?.close();
    const advice = isDamage(error) ? '; put a backup in its place with "wsrp restore --replace"' : "";
    throw new UserError(`cannot open ${describe(location)}: ${messageOf(error)}${advice}`, { cause: error });
  }
  return new Store(connection, new Sealer(secretKeyOf(location)), log);
}
