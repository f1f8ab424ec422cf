// Data that any release stored opens, whole, in this one.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../../src/package-files.js";
import { FORMAT_VERSION } from "../../src/store/migrations.js";
import { restore } from "../../src/store/restore.js";
import { openSqlite } from "../../src/store/sqlite-driver.js";
import { sqliteFile } from "../../src/store/sqlite.js";
import { WebUser } from "../admin/web-user.js";
import { startWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";
import { freePort } from "../support/servers.js";
import { describeEachDatabase, storeFlags, tempStore } from "../support/stores.js";
import { eventually } from "../support/waiting.js";
import { PRODUCER_SETTINGS, PRODUCER_URL, SECRET_KEY, USER } from "./formats/story.js";

/** A data folder as a release with that format left it. */
function folderOf(format, producerUrl = PRODUCER_URL) {
  const data = tempFolder();
  const dump = readFileSync(new URL(`formats/${format}.sql`, import.meta.url), "utf8");
  openSqlite(sqliteFile(data)).exec(dump.replaceAll(PRODUCER_URL, producerUrl)).close();
  return data;
}

function read(data, query) {
  const db = openSqlite(sqliteFile(data));
  const names = (type) => db.prepare("select name from sqlite_master where type = ? order by name").pluck().all(type);
  const result = query(db, names);
  db.close();
  return result;
}

const shapeOf = (data) =>
  read(data, (db, names) => [
    ...names("table").map((name) => [name, db.pragma(`table_info("${name}")`)]),
    ...names("index").map((name) => [name, db.pragma(`index_info("${name}")`)]),
  ]);

const rowsOf = (data) =>
  read(data, (db, names) =>
    Object.fromEntries(
      names("table")
        .filter((name) => name !== "wsrp_format")
        .map((name) => [name, db.prepare(`select * from "${name}"`).all()]),
    ),
  );

describe.each(Array.from({ length: FORMAT_VERSION }, (_, i) => i + 1))("format %i", (format) => {
  test("opens with all its rows, and ends with the tables of a new store", async () => {
    const [data, fresh] = [folderOf(format), tempFolder()];
    const before = rowsOf(data);
    await Promise.all([tempStore({ data }), tempStore({ data: fresh })]);
    expect(rowsOf(data)).toMatchObject(before);
    expect(shapeOf(data)).toEqual(shapeOf(fresh));
  });

  describeEachDatabase("serves its account, page, credentials, defaults and preferences", (newLocation) => {
    test("from real servers", async () => {
      const port = String(await freePort());
      const open = async () => {
        const [data, location] = [folderOf(format, `http://127.0.0.1:${port}`), await newLocation()];
        if (location.database) await restore(sqliteFile(data), location, false);
        return storeFlags(location.database ? location : { data });
      };
      const config = join(tempFolder({ "producer.json": PRODUCER_SETTINGS }), "producer.json");
      await startWsrp([
        "producer",
        packagePath("examples/samples"),
        "--config",
        config,
        "--port",
        port,
        ...(await open()),
      ]);
      const portal = await startWsrp(["portal", ...(await open())], { env: { WSRP_SECRET_KEY: SECRET_KEY } });

      await eventually(async () =>
        expect((await new WebUser(portal.url).get("/pages/home")).text).toMatch(/Zuhause <ü>.*Hello everyone/),
      );
      const user = new WebUser(portal.url);
      await user.signIn(USER.name, USER.password);
      expect((await user.get("/pages/home")).text).toContain("Hello me 😀");
      await (await user.get("/admin/pages/home/settings")).press("Save", { title: "Changed" });
      const history = await user.get("/admin/history");
      expect(history.all("h3")[0]).toBe("Page Changed Changed");
      if (format > 1)
        expect([history.all("title"), history.all("h3")[1]]).toEqual([["History · Intranet"], "Page old Removed"]);
    });
  });
});
