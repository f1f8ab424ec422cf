import { existsSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { sql } from "kysely";
import { backUp } from "../../src/store/backup.js";
import { restore } from "../../src/store/restore.js";
import { sqliteFile } from "../../src/store/sqlite.js";
import { openStore } from "../../src/store/store.js";
import { tempFolder } from "../support/folders.js";
import { describeWith } from "../support/needs.js";
import { describeEachDatabase, tempDatabase, tempStore } from "../support/stores.js";

const TABLES = { producer: "producer_nonces", portal: "portal_set_up_links" };

/** A store as a server of that kind leaves it, with one row that holds `mark`. */
async function fill(kind, mark, location = { data: tempFolder() }) {
  const store = await openStore(location, undefined, kind);
  if (kind === "portal") await Promise.all(["portal-forms", "page-urls"].map((name) => store.signingKey(name)));
  if (mark) await sql`insert into ${sql.table(TABLES[kind])} values (${mark}, 1)`.execute(store.db);
  await store.close();
  return location;
}

async function backupOf(kind, mark) {
  const file = join(tempFolder(), "backup");
  await backUp((await fill(kind, mark)).data, file);
  return file;
}

const marksIn = async (location) =>
  (await (await tempStore(location)).db.selectFrom(TABLES.portal).select("id").execute()).map((row) => row.id);

describeEachDatabase("a backup of one kind of server", (newLocation) => {
  test("is refused by the other kind's store, even when it is empty", async () => {
    const portal = await fill("portal", "kept", await newLocation());
    for (const mark of ["row", undefined]) {
      await expect(restore(await backupOf("producer", mark), portal, true)).rejects.toThrow(
        "the backup of a producer, and the target is the store of a portal",
      );
    }
    expect(await marksIn(portal)).toEqual(["kept"]);
    const producer = await fill("producer", "kept", await newLocation());
    await expect(restore(await backupOf("portal"), producer, true)).rejects.toThrow("the store of a producer");
    await restore(await backupOf("producer"), producer, true);
  });
});

test("what a restore replaces is set aside as a backup, with its key", async () => {
  const location = await fill("portal", "old");
  const sealed = (await tempStore(location)).sealer.seal("secret");
  const { setAside } = await restore(await backupOf("portal", "new"), location, true);
  expect(await marksIn(location)).toEqual(["new"]);
  const elsewhere = { data: tempFolder() };
  await restore(setAside, elsewhere, false);
  expect([await marksIn(elsewhere), (await tempStore(elsewhere)).sealer.open(sealed)]).toEqual([["old"], "secret"]);
});

describeWith(["postgres"], "what a restore replaces on PostgreSQL", () => {
  test("is set aside beside the backup, whole, and can be put back", async () => {
    const location = await fill("portal", "old", { database: await tempDatabase() });
    const store = await tempStore(location);
    await sql`insert into portal_set_up_links select 'é' || n, 9007199254740991 from generate_series(1, 450) n`.execute(
      store.db,
    );
    const content = async () => [
      await store.signingKey("page-urls"),
      await store.db.selectFrom(TABLES.portal).selectAll().orderBy("id").execute(),
    ];
    const [before, backup] = [await content(), await backupOf("portal", "new")];
    const { setAside } = await restore(backup, location, true);
    expect(await marksIn(location)).toEqual(["new"]);
    expect([dirname(setAside), existsSync(`${setAside}.key`)]).toEqual([dirname(backup), false]);
    await restore(setAside, location, true);
    expect(await content()).toEqual(before);
  });

  test("is no file when the database was empty", async () => {
    const { setAside } = await restore(await backupOf("portal", "new"), { database: await tempDatabase() }, true);
    expect(setAside).toBeUndefined();
  });
});

const overwrite = (from, to) => (file) => writeFileSync(file, readFileSync(file).fill(0x55, from, to));

test.each([
  ["a damaged header", overwrite(0, 100)],
  ["a damaged page", overwrite(40_960, 61_440)],
  ["its end cut off", (file) => truncateSync(file, 9000)],
  [
    "a later release's format",
    async (file) => {
      const store = await openStore({ data: join(file, "..") });
      await sql`update wsrp_format set version = 99`.execute(store.db).finally(() => store.close());
    },
  ],
])("a store with %s is set aside whole, only with --replace and only for its own kind", async (_, spoil) => {
  const location = await fill("portal", "old");
  const file = sqliteFile(location.data);
  await spoil(file);
  const [bytes, backup] = [readFileSync(file), await backupOf("portal", "new")];
  await expect(restore(backup, location, false)).rejects.toThrow("add --replace to set it aside");
  await expect(restore(await backupOf("producer", "x"), location, true)).rejects.toThrow("the store of a portal");
  const { setAside } = await restore(backup, location, true);
  expect(readFileSync(setAside).equals(bytes)).toBe(true);
  expect(await marksIn(location)).toEqual(["new"]);
});

test("a store is not moved from under a running server", async () => {
  const location = await fill("portal", "old");
  const server = await openStore(location, undefined, "portal");
  await sql`update wsrp_format set version = 99`.execute(server.db);
  await expect(restore(await backupOf("portal"), location, true)).rejects.toThrow(/in use by a portal.*stop that/);
  await server.close();
  expect(existsSync(sqliteFile(location.data))).toBe(true);
});

test("a damaged store says what to do, at start and in a backup", async () => {
  const { data } = await fill("portal", "old");
  overwrite(0, 100)(sqliteFile(data));
  await expect(openStore({ data })).rejects.toThrow("wsrp restore --replace");
  await expect(backUp(data, join(tempFolder(), "backup"))).rejects.toThrow("is damaged");
});
