import { execFileSync } from "node:child_process";
import { relayedDatabase } from "../store/relay.js";
import { tempFolder } from "../support/folders.js";
import { describeWith } from "../support/needs.js";
import { eventually } from "../support/waiting.js";
import { notesConsumer, startNotesPortal, startNotesProducer, Visitor } from "./notes.js";

/** Writes past the limit fail as on a full disk. The store's log is longer than this, and the test's own files are not. */
const FULL = 64 * 1024;
const limitFileSize = ({ child }, bytes) => execFileSync("prlimit", [`--pid=${child.pid}`, `--fsize=${bytes}:`]);

describeWith(["prlimit"], "when the disk takes no more", () => {
  test("the producer says so, acknowledges nothing, goes on rendering, and recovers by itself", async () => {
    const producer = await startNotesProducer({ data: tempFolder() });
    const consumer = await notesConsumer(producer.url);
    const clone = await consumer.clone();
    await consumer.add(clone, "before");
    limitFileSize(producer, FULL);
    await expect(consumer.add(clone, "during")).rejects.toThrow(/disk .*full/);
    expect(await consumer.notesOf(clone)).toEqual(["before"]);
    limitFileSize(producer, "unlimited");
    await consumer.add(clone, "later");
    expect(await consumer.notesOf(clone)).toEqual(["before", "later"]);
  });

  test("the portal acknowledges nothing, logs the cause, and recovers by itself", async () => {
    const producer = await startNotesProducer({ data: tempFolder() });
    const portal = await startNotesPortal({ data: tempFolder() }, producer.url);
    const visitor = new Visitor(portal.url);
    await visitor.arrive();
    limitFileSize(portal, FULL);
    expect(await visitor.add("during")).toBe(false);
    await eventually(() => expect(portal.stderr).toMatch(/disk/));
    limitFileSize(portal, "unlimited");
    expect(await visitor.add("later")).toBe(true);
    expect((await visitor.view()).notes).toEqual(["later"]);
  });
});

const statusOf = async (url) => (await fetch(url)).status;

describeWith(["postgres"], "when the database is lost", () => {
  test("the producer is alive but not ready, says why, and recovers by itself", async () => {
    const line = await relayedDatabase();
    const producer = await startNotesProducer(line);
    const consumer = await notesConsumer(producer.url);
    const clone = await consumer.clone();
    line.cut();
    await expect(consumer.add(clone, "during")).rejects.toThrow("the database cannot be reached");
    expect([await statusOf(`${producer.url}/healthz`), await statusOf(`${producer.url}/readyz`)]).toEqual([200, 503]);
    await line.mend();
    await eventually(async () => expect(await statusOf(`${producer.url}/readyz`)).toBe(200));
    await consumer.add(clone, "later");
    expect(await consumer.notesOf(clone)).toEqual(["later"]);
  });

  test("the portal acknowledges nothing, and recovers by itself", async () => {
    const producer = await startNotesProducer({ data: tempFolder() });
    const line = await relayedDatabase();
    const portal = await startNotesPortal(line, producer.url);
    const visitor = new Visitor(portal.url);
    await visitor.arrive();
    line.cut();
    expect(await visitor.add("during")).toBe(false);
    expect(await statusOf(`${portal.url}/readyz`)).toBe(503);
    await line.mend();
    await eventually(async () => expect(await statusOf(`${portal.url}/readyz`)).toBe(200));
    expect(await visitor.add("later")).toBe(true);
    expect((await visitor.view()).notes).toEqual(["later"]);
  });
});
