import { createHash } from "node:crypto";
import { Kysely, PostgresDialect, type PostgresPool as KyselyPool } from "kysely";
import type { Log } from "../observe/log.js";
import type { Connection } from "./connection.js";
import { READ_ONLY } from "./failures.js";
import { Connector } from "./postgres-connector.js";
import { PostgresPool } from "./postgres-pool.js";
import type { Tables } from "./schema/index.js";

export function connectPostgres(url: string, log: Log): Connection {
  const connector = new Connector(url.trim(), log);
  const queries = new PostgresPool(connector, log);
  // Kysely's type also asks for cursors, which we do not use.
  const db = new Kysely<Tables>({ dialect: new PostgresDialect({ pool: queries as unknown as KyselyPool }) });
  // Locks have their own pool, or their holders could take every connection and then wait for one.
  const locks = new PostgresPool(connector, log);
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
    async ping() {
      const client = await queries.connect();
      try {
        const { rows } = await client.query("select current_setting('transaction_read_only') as only from wsrp_format");
        if (rows[0]?.only !== "on") return;
        // An unready instance gets no writes, so this alone can move it to the new primary.
        queries.retireAll();
        throw Object.assign(new Error("the database is read-only"), { code: READ_ONLY });
      } finally {
        client.release();
      }
    },
    async close() {
      await Promise.all([db.destroy(), locks.end()]);
    },
  };
}
