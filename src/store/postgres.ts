import { createHash } from "node:crypto";
import { Kysely, PostgresDialect } from "kysely";
import pg from "pg";
import type { Log } from "../observe/log.js";
import type { Connection } from "./connection.js";
import type { Tables } from "./schema/index.js";

const CONNECTIONS = 10;
const CONNECT_TIMEOUT_MS = 5000;
const QUERY_TIMEOUT_MS = 30_000;

function createPool(url: string, log: Log): pg.Pool {
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const pool = new pg.Pool({
    connectionString: url,
    application_name: "wsrp-portal",
    max: CONNECTIONS,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    statement_timeout: QUERY_TIMEOUT_MS,
    query_timeout: QUERY_TIMEOUT_MS + 1000,
    keepAlive: true,
    types,
  });
  // The pool reports errors of idle clients only. A client that is checked out emits its own, and an `error` event
  // with no listener ends the process. Its query fails too, so that is where the error is handled.
  pool.on("error", (error) => log.warn({ cause: error.message }, "lost an idle database connection"));
  pool.on("connect", (client) => client.on("error", () => {}));
  return pool;
}

export function connectPostgres(url: string, log: Log): Connection {
  const db = new Kysely<Tables>({ dialect: new PostgresDialect({ pool: createPool(url, log) }) });
  // Locks have their own pool, or their holders could take every connection and then wait for one.
  const locks = createPool(url, log);
  return {
    db,
    dialect: "postgres",
    async lock(name, work) {
      const key = createHash("sha256").update(name).digest().readBigInt64BE().toString();
      const client = await locks.connect();
      let released = false;
      try {
        await client.query("select pg_advisory_lock($1)", [key]);
        const result = await work();
        released = await client.query("select pg_advisory_unlock($1)", [key]).then(Boolean, () => false);
        return result;
      } finally {
        client.release(!released); // Closing the connection frees its lock.
      }
    },
    async close() {
      await Promise.all([db.destroy(), locks.end()]);
    },
  };
}
