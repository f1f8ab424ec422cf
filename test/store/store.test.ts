import { chmodSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "kysely";
import { isUniqueViolation } from "../../src/store/failures.js";
import { FORMAT_VERSION, migrate, readFormat } from "../../src/store/migrations.js";
import { openStore } from "../../src/store/store.js";
import { tempFolder } from "../support/folders.js";
import { freePort } from "../support/servers.js";
import { describeEachDatabase, tempStore } from "../support/stores.js";

const addKey = (db, name) =>
  db
    .insertInto("signing_keys")
    .values({ name, value: Buffer.from(name) })
    .execute();
const keyNames = async (db) => (await db.selectFrom("signing_keys").select("name").execute()).map((row) => row.name);
const dialectOf = (store) => (store.shared ? "postgres" : "sqlite");

describeEachDatabase("the store", (newLocation) => {
  test("instances that start together migrate once and agree on keys", async () => {
    const location = await newLocation();
    const stores = location.database
      ? await Promise.all([1, 2, 3, 4].map(() => tempStore(location)))
      : [await tempStore(location), await tempStore(location)];
    const keys = await Promise.all(stores.map((store) => store.signingKey("urls")));
    expect(new Set(keys.map((key) => key.toString("hex"))).size).toBe(1);
    expect((await sql`select version from wsrp_format`.execute(stores[0].db)).rows).toEqual([
      { version: FORMAT_VERSION },
    ]);
  });

  test("a failed transaction leaves nothing", async () => {
    const { db } = await tempStore(await newLocation());
    const twice = db.transaction().execute(async (t) => [await addKey(t, "a"), await addKey(t, "a")]);
    expect(isUniqueViolation(await twice.catch((error) => error))).toBe(true);
    expect(await keyNames(db)).toEqual([]);
  });

  test("migrations apply in order, whole or not at all", async () => {
    const store = await tempStore(await newLocation());
    const applied = Array(FORMAT_VERSION - 1);
    const steps = [...applied, (db) => addKey(db, "one"), () => Promise.reject(new Error("broken"))];
    await expect(migrate(store.db, dialectOf(store), steps)).rejects.toThrow("broken");
    expect(await keyNames(store.db)).toEqual([]);
    await migrate(store.db, dialectOf(store), steps.slice(0, -1));
    await migrate(store.db, dialectOf(store), steps.slice(0, -1));
    expect(await keyNames(store.db)).toEqual(["one"]);
    expect(await readFormat(store.db, dialectOf(store), 99)).toBe(FORMAT_VERSION + 1);
  });

  test("a newer format is refused untouched", async () => {
    const location = await newLocation();
    const store = await tempStore(location);
    await sql`update wsrp_format set version = 99`.execute(store.db);
    await store.close();
    const bytes = () => location.data && readFileSync(join(location.data, "wsrp.sqlite"));
    const before = bytes();
    await expect(openStore(location)).rejects.toThrow(/format 99.*upgrade/);
    expect(bytes()).toEqual(before);
  });

  test("a cache sees what another process wrote", async () => {
    const location = await newLocation();
    const [mine, other] = [await tempStore(location), await tempStore(location)];
    const cache = mine.cache({ max: 10 });
    const read = () => cache.get("all", () => keyNames(mine.db));
    expect(await read()).toEqual([]);
    await addKey(other.db, "theirs");
    await sleep(5);
    expect(await read()).toEqual(["theirs"]);
  });

  test("a lock admits one holder, and is freed by a failure", async () => {
    const location = await newLocation();
    const first = await tempStore(location);
    const second = first.shared ? await tempStore(location) : first;
    const order = [];
    const hold = (store) =>
      store.lock("x", async () => {
        order.push("in");
        await sleep(20);
        order.push("out");
        throw new Error("failed");
      });
    await Promise.allSettled([hold(first), hold(second), hold(first)]);
    expect(order).toEqual(["in", "out", "in", "out", "in", "out"]);
  });

  test("sealed text opens only with the same key", async () => {
    const location = await newLocation();
    const sealed = (await tempStore(location)).sealer.seal("pass wörd");
    expect(sealed).not.toContain("pass");
    expect((await tempStore(location)).sealer.open(sealed)).toBe("pass wörd");
    const stranger = await tempStore({ ...location, secretKey: "another" });
    expect(() => stranger.sealer.open(sealed)).toThrow("another key");
  });
});

test("a cache does not keep a row that was rewritten while it loaded", async () => {
  const cache = (await tempStore()).cache({ max: 10 });
  const loading = cache.get("k", () => sleep(5, "old"));
  cache.forget("k");
  await loading;
  expect(await cache.get("k", async () => "new")).toBe("new");
  expect(await cache.get("k", async () => "not asked")).toBe("new");
});

test("SQLite's driver keeps text and bytes whole, on this Node", async () => {
  const { db } = await tempStore();
  const row = { name: "a\0b 😀", value: Buffer.from([0, 255]) };
  await db.insertInto("signing_keys").values(row).execute();
  expect(await db.selectFrom("signing_keys").selectAll().execute()).toStrictEqual([row]);
});

test("SQLite commits durably, in a folder that is private to its owner", async () => {
  const data = join(tempFolder(), "data");
  const store = await tempStore({ data });
  store.sealer.seal("x");
  expect((await sql`pragma synchronous`.execute(store.db)).rows).toEqual([{ synchronous: 2 }]);
  for (const name of ["", ...readdirSync(data)]) expect(statSync(join(data, name)).mode & 0o077).toBe(0);
});

test("a folder that exists is made private only if it is empty", async () => {
  const [empty, inUse] = [tempFolder(), tempFolder({ "index.html": "" })];
  for (const data of [empty, inUse]) {
    chmodSync(data, 0o755);
    (await tempStore({ data })).sealer.seal("x");
  }
  const modeOf = (...path) => statSync(join(...path)).mode & 0o777;
  expect([modeOf(empty), modeOf(inUse)]).toEqual([0o700, 0o755]);
  for (const name of ["wsrp.sqlite", "wsrp.sqlite-wal", "secret.key"]) expect(modeOf(inUse, name)).toBe(0o600);
});

test("an unreachable database is named without its password", async () => {
  const error = await openStore({ database: `postgres://me:hunter2@127.0.0.1:${await freePort()}/db` }).catch((e) => e);
  expect(error.message).toMatch(/cannot open the database 127.0.0.1:\d+\/db: .*ECONNREFUSED/);
  expect(error.message).not.toContain("hunter2");
});
