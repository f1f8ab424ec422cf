// PostgreSQL when it hangs, fails over, turns read-only, or stands behind PgBouncer.
import { spawn } from "node:child_process";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { sql } from "kysely";
import { storeOutage } from "../../src/store/failures.js";
import { openStore } from "../../src/store/store.js";
import { onCleanup } from "../support/cleanup.js";
import { tempFolder } from "../support/folders.js";
import { recordingLog } from "../support/logs.js";
import { describeWith, findProgram } from "../support/needs.js";
import { freePort } from "../support/servers.js";
import { administerPostgres, tempDatabase, tempStore } from "../support/stores.js";
import { eventually } from "../support/waiting.js";
import { relayedDatabase } from "./relay.js";

const ask = async (store, query) => Object.values((await sql.raw(query).execute(store.db)).rows[0])[0];
const outcome = (work) => work.then(() => "answered", storeOutage);
const fillPool = (store) => Promise.all([1, 2, 3, 4].map(() => ask(store, "select pg_sleep(0.05)")));

describeWith(["postgres"], "PostgreSQL", () => {
  test("a query's timeout ends its connection, and the idle ones with it", async () => {
    const relay = await relayedDatabase();
    await tempStore({ database: relay.direct });
    const store = await tempStore({ database: `${relay.database}?query_timeout=1500` });
    await fillPool(store);
    relay.failOver();
    expect(await outcome(ask(store, "select 1"))).toBe("the database cannot be reached");
    expect(await fillPool(store)).toHaveLength(4);
  });

  test("after a failover, silent queries and locks end long before their timeout, and a slow query does not", async () => {
    const relay = await relayedDatabase();
    const store = await tempStore({ database: `${relay.database}?statement_timeout=600000` });
    await Promise.all([fillPool(store), store.lock("x", async () => {})]);
    relay.failOver();
    const silent = [
      ask(store, "select 1"),
      store.db.transaction().execute(async () => {}),
      store.lock("x", async () => {}),
    ];
    const slow = ask(await tempStore({ database: relay.database }), "select pg_sleep(3.5)");
    expect(await Promise.all(silent.map(outcome))).toEqual(Array(3).fill("the database cannot be reached"));
    expect(await outcome(slow)).toBe("answered");
    expect(await store.lock("x", () => fillPool(store))).toHaveLength(4);
  });

  test("a ping does not wait for a database that hangs", async () => {
    const relay = await relayedDatabase();
    const store = await tempStore({ database: relay.database });
    relay.hang();
    await expect(store.ping()).rejects.toThrow("no answer in 1500 ms");
    relay.resume();
    await eventually(() => store.ping());
  });

  test("while a read is overdue, others take their stand-in at once, and the log says so once", async () => {
    const [relay, { log, entries }] = [await relayedDatabase(), recordingLog()];
    const store = await openStore({ database: relay.database }, log);
    onCleanup(() => store.close());
    let reads = 0;
    const read = () =>
      store.readOr(
        100,
        () => (reads++, ask(store, "select 'fresh'")),
        () => "last",
      );
    relay.hang();
    expect([await read(), await read(), reads]).toEqual(["last", "last", 1]);
    expect(entries.map(({ msg }) => msg)).toEqual(["showing pages from what was last read"]);
    relay.resume();
    await eventually(async () => expect(await read()).toBe("fresh"));
  });

  test.each([
    ["a write", (store) => store.signingKey("new")],
    ["a ping", (store) => store.ping()],
  ])("read-only is an outage, and %s that meets it makes the pool connect anew", async (_, use) => {
    const database = await tempDatabase();
    await (await tempStore({ database })).close();
    const readOnly = (value) =>
      administerPostgres(
        `alter database ${new URL(database).pathname.slice(1)} set default_transaction_read_only = ${value}`,
      );
    await readOnly("on");
    const store = await tempStore({ database });
    await fillPool(store);
    await readOnly("off");
    expect(await outcome(use(store))).toBe("the database is read-only");
    expect(await outcome(use(store))).toBe("answered");
  });
});

describeWith(["postgres", "pgbouncer"], "behind PgBouncer in session mode", () => {
  test("the store starts, locks, and has its statement timeout", async () => {
    const url = new URL(await tempDatabase());
    const port = await freePort();
    const folder = tempFolder({
      users: `"${url.username}" "${decodeURIComponent(url.password)}"\n`,
      ini: [
        `[databases]\n* = host=${url.hostname} port=${url.port || 5432}`,
        `[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =`,
        "pool_mode = session\nauth_type = trust\nauth_file = users\n",
      ].join("\n"),
    });
    chmodSync(folder, 0o755);
    // It refuses to run as root.
    const user = process.getuid() === 0 ? ["-u", "nobody"] : [];
    const bouncer = spawn(findProgram("pgbouncer"), [...user, join(folder, "ini")], { cwd: folder, stdio: "ignore" });
    onCleanup(() => bouncer.kill("SIGKILL"));
    url.host = `127.0.0.1:${port}`;

    const store = await eventually(() => tempStore({ database: url.href }));
    expect(await store.lock("x", () => ask(store, "show statement_timeout"))).toBe("30s");
    const hasty = await tempStore({ database: `${url.href}?statement_timeout=1000&query_timeout=60000` });
    expect(await outcome(ask(hasty, "select pg_sleep(20)"))).toBe("the database is busy");
  });
});
