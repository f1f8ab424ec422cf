// Writes the dump of the current format, from real use of a producer and a portal whose rows are put in one file:
//   npm run build && npx tsx test/store/formats/write-dump.ts
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../../../src/package-files.js";
import { FORMAT_VERSION } from "../../../src/store/migrations.js";
import { producerTables } from "../../../src/store/schema/producer.js";
import { openSqlite } from "../../../src/store/sqlite-driver.js";
import { sqliteFile } from "../../../src/store/sqlite.js";
import { WebUser } from "../../admin/web-user.js";
import { runCleanup } from "../../support/cleanup.js";
import { runWsrp, startWsrp } from "../../support/cli.js";
import { tempFolder } from "../../support/folders.js";
import { eventually } from "../../support/waiting.js";
import { CONSUMER, PRODUCER_SETTINGS, PRODUCER_URL, SECRET_KEY, USER } from "./story.js";

const cwd = tempFolder({ "producer.json": PRODUCER_SETTINGS });
const data = ["--data", "data"];
const options = { cwd, env: { WSRP_SECRET_KEY: SECRET_KEY } };
const run = async (args, input) => assert.equal((await runWsrp([...args, ...data], { ...options, input })).code, 0);

function dump(db) {
  const objects = db.prepare("select type, name, sql from sqlite_master where sql is not null order by rowid").all();
  const lines = objects.flatMap(({ type, name, sql }) => {
    if (type !== "table") return `${sql};`;
    const values = db.pragma(`table_info("${name}")`).map((column) => `quote("${column.name}")`);
    const rows = db
      .prepare(`select ${values.join(" || ', ' || ")} from "${name}"`)
      .pluck()
      .all();
    return [`${sql};`, ...rows.map((row) => `insert into "${name}" values (${row});`)];
  });
  return `${lines.join("\n")}\n`;
}

try {
  const producer = await startWsrp(
    ["producer", packagePath("examples/samples"), "--config", "producer.json", "--data", "producer"],
    options,
  );
  const windows = ["Greeter", "Counter"].map((name) => ({
    id: name.toLowerCase(),
    producer: "hr",
    portlet: `samples.${name}`,
  }));
  const site = {
    format: 1,
    settings: { title: "Intranet" },
    producers: [{ name: "hr", wsdl: `${producer.url}/portlets?WSDL`, timeoutSeconds: 60, basic: CONSUMER }],
    pages: [{ name: "home", title: "Zuhause <ü>", public: true, columns: [windows] }, { name: "old" }],
    defaults: [{ page: "home", window: "greeter", properties: [{ name: "name", stringValue: "everyone" }] }],
  };
  writeFileSync(join(cwd, "site.json"), JSON.stringify(site));
  await run(["user", "add", USER.name, "--role", "designer", "--password-stdin"], USER.password);
  await run(["import", "site.json"]);

  const portal = await startWsrp(["portal", ...data], options);
  const user = new WebUser(portal.url);
  await user.signIn(USER.name, USER.password);
  const editing = await eventually(async () => (await user.get("/pages/home")).follow("Change the name"));
  await (await editing.press("OK", { name: "me 😀" })).press("Add one");
  await (await user.get("/admin/pages/old/delete")).press("Delete page");
  await Promise.all([portal.stop(), producer.stop()]);

  const db = openSqlite(sqliteFile(join(cwd, "data")));
  db.prepare("attach ? as producer").run(sqliteFile(join(cwd, "producer")));
  for (const name of Object.keys(producerTables)) db.exec(`insert into main.${name} select * from producer.${name}`);
  const text = dump(db).replaceAll(producer.url, PRODUCER_URL);
  writeFileSync(new URL(`${FORMAT_VERSION}.sql`, import.meta.url), text, { flag: "wx" });
} finally {
  await runCleanup();
}
