import { readdirSync } from "node:fs";
import { join } from "node:path";
import { filesOf, folderOf, PORTLET_FILE } from "../container/applications.js";
import { runWsrp, startWsrp } from "../support/cli.js";
import { tempFolder, writeFiles } from "../support/folders.js";
import { eventually } from "../support/waiting.js";

const titled = (title, members = "") =>
  filesOf(members, { portlet: `<portlet-info><title>${title}</title></portlet-info>` });
const listing = async (producer) => (await fetch(producer.url)).text();

test("deploy, update, a refused update that survives a restart, and undeploy", async () => {
  const cwd = tempFolder();
  const folder = folderOf(titled("First title"));
  const wsrp = (...args) => runWsrp([...args, "--deploy", "apps"], { cwd });
  const start = () => startWsrp(["producer", "--deploy", "apps"], { cwd });
  expect((await wsrp("deploy", folder)).stdout).toContain("No producer is watching");
  let producer = await start();
  expect(await listing(producer)).toContain("First title");

  writeFiles(folder, titled("Second title"));
  expect(await wsrp("deploy", folder)).toMatchObject({ code: 0, stdout: "Deployed app:\n  app.P\n" });
  expect(await listing(producer)).toContain("Second title");

  writeFiles(folder, titled("Third title", 'init() { throw new Error("no database"); }'));
  expect(await wsrp("deploy", folder)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/P\.ts:2: P failed in init: no database.*still serving/),
  });
  await producer.stop();
  producer = await start();
  expect(await listing(producer)).toContain("Second title");

  expect((await wsrp("undeploy", "other")).stderr).toContain('has no application "other"; it has app');
  expect((await wsrp("undeploy", "app")).stdout).toBe("Undeployed app.\n");
  expect(await listing(producer)).not.toContain("app.P");
  await producer.stop();
  expect(readdirSync(join(cwd, "apps"))).toEqual([]);
}, 240_000);

test("a portlet's stray errors are logged, and the producer goes on", async () => {
  const stray = `init() {
    Promise.reject(new Error("rejected"));
    setImmediate(() => { throw new Error("thrown"); });
    setTimeout(() => { throw "timer"; }, 1);
  }`;
  const producer = await startWsrp(["producer", folderOf(filesOf(stray))]);
  await eventually(() => {
    for (const line of [3, 4])
      expect(producer.stderr).toContain(`An error of app at ${PORTLET_FILE}:${line} was not caught`);
    expect(producer.stderr).toContain("A timer of app failed");
  });
  expect((await fetch(`${producer.url}/healthz`)).status).toBe(200);
});
