import { execFileSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import validate from "har-validator";
import { WsrpClient } from "../../consumer/index.js";
import { runWsrp, startWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";
import { describeWith } from "../support/needs.js";
import { fault, inTurn, scriptedProducer } from "../support/scripted-producer.js";
import { eventually } from "../support/waiting.js";
import { windowRequest } from "./setup.js";

const printed = (run, pattern) => eventually(() => expect(run.stdout).toMatch(pattern), 60_000);

test("prints the URL, a line for each call with what is new under it, and a summary; a peer cannot steer the terminal", async () => {
  const producer = await scriptedProducer({
    handlers: { getMarkup: inTurn(() => "x", fault("OperationFailed", "bad\u009b0m")) },
  });
  const run = await startWsrp(["tap", producer.wsdl]);
  expect(run.stdout).toContain(`Register this in the consumer: ${run.url}/wsdl\nOnly this machine`);
  await printed(run, /^ +1 \d\d:\d\d:\d\d GET \/wsdl .* ok$/m);
  const client = await WsrpClient.connect({ wsdl: `${run.url}/wsdl` });
  for (const user of ["alice", "x\n\u009b2J", "bob"]) await client.getMarkup(windowRequest({ user })).catch(() => {});
  await client.close();
  await printed(run, /bob/);
  expect(run.stdout).toMatch(/^ +3 \S+ getMarkup +2\.0 +a +alice +\d+ ms +\d+ B +\d+ B {2}ok$/m);
  expect(run.stdout).toMatch(
    /fault OperationFailed \[fault\]\n\nERROR fault\n {2}What: .*\n {2}Where: WSRP 2.0, a, getMarkup\n {2}To do: .*\n\n +5 .*\n$/,
  );
  expect(await run.stop("SIGINT")).toBe(1);
  expect(run.stdout).toMatch(/getMarkup +3 +2 +\d+ ms\n\nERROR fault.*\n5 calls, 2 failed\. Found: 1 error\.\n$/s);
  expect(run.stdout + run.stderr).not.toContain("\u009b");
});

test("the record is private, and whole even when the tap is killed; a second tap on the port leaves it alone", async () => {
  const producer = await scriptedProducer();
  const file = join(tempFolder(), "calls.har");
  const run = await startWsrp(["tap", producer.wsdl, "--record", file]);
  await printed(run, /GET \/wsdl/);
  const second = await runWsrp(["tap", producer.wsdl, "--record", file, "--port", run.port]);
  expect([second.code, second.stderr]).toEqual([1, expect.stringContaining("already in use")]);
  await run.stop("SIGKILL");
  const { log } = await validate.har(JSON.parse(readFileSync(file, "utf8")));
  expect([log.entries.length, statSync(file).mode & 0o777]).toEqual([1, 0o600]);
});

describeWith(["prlimit"], "a record that runs out of room", () => {
  test("stays whole, and calls still pass", async () => {
    const file = join(tempFolder(), "calls.har");
    const run = await startWsrp(["tap", (await scriptedProducer()).wsdl, "--record", file]);
    await printed(run, /GET \/wsdl/);
    execFileSync("prlimit", [`--pid=${run.child.pid}`, `--fsize=${statSync(file).size + 100}`]);
    expect((await fetch(`${run.url}/wsdl`)).status).toBe(200);
    await printed(run, /ERROR record-failed\n {2}What: +the record ends before call 2/);
    expect((await fetch(`${run.url}/wsdl`)).status).toBe(200);
    expect(JSON.parse(readFileSync(file, "utf8")).log.entries).toHaveLength(1);
  });
});

test.each([
  ["portlets.wsdl", /expected an http or https URL/],
  ["http://a:b@127.0.0.1:PORT/", /leave the user and password out/],
  ["WSDL --port many", /--port: expected a number/],
  ["WSDL --port PORT", /the producer's own/],
  ["WSDL --port 0 --record no/such/folder.har", /--record: cannot write/],
  ["WSDL --port 0 --ca none.pem", /--ca: not PEM text, nor a file/],
])("the arguments %s get one line", async (line, message) => {
  const { wsdl, port } = await scriptedProducer();
  const { code, stderr } = await runWsrp(["tap", ...line.replace("WSDL", wsdl).replace("PORT", port).split(" ")]);
  expect([code, stderr.trim().split("\n")]).toEqual([1, [expect.stringMatching(message)]]);
});
