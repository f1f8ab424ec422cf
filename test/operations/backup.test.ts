import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";
import { describeEachDatabase, storeFlags, tempStore } from "../support/stores.js";
import { startNotesPortal, startNotesProducer, Visitor } from "./notes.js";

async function backUp(data) {
  const file = join(tempFolder(), "backup.sqlite");
  expect(await runWsrp(["backup", file, "--data", data])).toMatchObject({ code: 0, stderr: "" });
  return file;
}

const restore = (file, location, ...flags) => runWsrp(["restore", file, ...storeFlags(location), ...flags]);

async function runningPair() {
  const stores = [{ data: tempFolder() }, { data: tempFolder() }];
  const producer = await startNotesProducer(stores[0]);
  const portal = await startNotesPortal(stores[1], producer.url);
  const visitor = new Visitor(portal.url);
  await visitor.arrive();
  expect(await visitor.add("kept")).toBe(true);
  return { stores, producer, portal, visitor };
}

describeEachDatabase("backups of running servers, restored elsewhere", (newLocation) => {
  test("carry on with the same registration, preferences, session and links", async () => {
    const { stores, producer, portal, visitor } = await runningPair();
    const targets = [await newLocation(), await newLocation()];
    for (const [i, { data }] of stores.entries())
      expect((await restore(await backUp(data), targets[i])).stdout).toMatch(/Restored \d+ rows/);
    await Promise.all([portal.stop(), producer.stop()]);
    await startNotesProducer(targets[0], ["--port", producer.port]);
    await startNotesPortal(targets[1], producer.url, ["--port", portal.port]);
    await new Visitor(portal.url).arrive();
    expect(await visitor.add("more")).toBe(true);
    expect(await visitor.view()).toEqual({ notes: ["kept", "more"], actions: 2 });
  });
});

test("restoring into a running server's store needs --replace, and the server then sees the old data", async () => {
  const {
    stores: [store],
    visitor,
  } = await runningPair();
  const file = await backUp(store.data);
  await visitor.add("undone");
  expect(await restore(file, store)).toMatchObject({ code: 1, stderr: expect.stringContaining("--replace") });
  expect((await restore(file, store, "--replace")).code).toBe(0);
  await visitor.add("more");
  expect((await visitor.view()).notes).toEqual(["kept", "more"]);
});

test("the key to stored credentials travels beside the backup, and both are private", async () => {
  const [data, target] = [tempFolder(), { data: tempFolder() }];
  const sealed = (await tempStore({ data })).sealer.seal("secret");
  const file = await backUp(data);
  for (const path of [file, `${file}.key`]) expect(statSync(path).mode & 0o077).toBe(0);
  await restore(file, target);
  expect((await tempStore(target)).sealer.open(sealed)).toBe("secret");
});

test("a server's settings name the store, from their own folder", async () => {
  const folder = tempFolder({
    "portal.yaml": "data: old\ntitle: Intranet",
    "producer.json": '{ "data": "new", "applications": ["hr"] }',
    "plain.yaml": "title: Intranet",
  });
  const key = await (await tempStore({ data: join(folder, "old") })).signingKey("kept");
  const run = (command, config) => runWsrp([command, join(folder, "backup"), "--config", join(folder, config)]);
  expect(await run("backup", "plain.yaml")).toMatchObject({ code: 1, stderr: expect.stringMatching(/names no store/) });
  expect((await run("backup", "portal.yaml")).code).toBe(0);
  expect(await run("restore", "producer.json")).toMatchObject({ code: 0, stdout: "Restored 1 row.\n" });
  expect(await (await tempStore({ data: join(folder, "new") })).signingKey("kept")).toEqual(key);
});

test("mistakes are refused with their cause", async () => {
  const data = tempFolder();
  const fails = async (args, cause) =>
    expect(await runWsrp(args)).toMatchObject({ code: 1, stderr: expect.stringMatching(cause) });
  await fails(["backup", "b", "--data", data], /holds no store/);
  await tempStore({ data });
  const file = await backUp(data);
  await fails(["backup", file, "--data", data], /exists already/);
  writeFileSync(file, readFileSync(file).subarray(0, 9000));
  await fails(["restore", file, "--data", data], /^wsrp: cannot restore .*(malformed|damaged)/);
  writeFileSync(file, "");
  await fails(["restore", file, "--data", data, "--replace"], /not made by "wsrp backup"/);
});
