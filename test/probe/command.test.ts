import { spawn } from "node:child_process";
import { once } from "node:events";
import { packagePath } from "../../src/package-files.js";
import { onCleanup } from "../support/cleanup.js";
import { runWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";
import { fault, scriptedProducer } from "../support/scripted-producer.js";
import { eventually, gate } from "../support/waiting.js";

const guarded = () =>
  scriptedProducer({
    intercept: (request, response) =>
      request.headers.authorization !== `Basic ${btoa("portal:pass:word")}` && response.writeHead(401).end(),
  });

test("a sound producer gets a readable report, with progress apart from it, and exit code 0", async () => {
  const producer = await scriptedProducer();
  const { code, stdout, stderr } = await runWsrp(["probe", producer.wsdl, "--portlet", "b"]);
  expect(stdout).toMatch(/WSRP 2\.0.*Markup +http:.*\n {2}b\n +\d+ ms +18 B {2}view\n.*The producer is sound\.\n$/s);
  expect([code, stderr]).toEqual([0, expect.stringContaining("Rendering WSRP 2.0, b, wsrp:edit (1 of 1)")]);
});

test("an unsound one gets exit code 1, and its text cannot steer the terminal", async () => {
  const portlets = [{ portletHandle: "a\u009b2J", title: "x\nThe producer is sound." }];
  const producer = await scriptedProducer({
    portlets,
    handlers: { getMarkup: fault("OperationFailed", "bad\u009b0m") },
  });
  const { code, stdout, stderr } = await runWsrp(["probe", producer.wsdl]);
  expect([code, stdout.match(/^The producer is .*/gm)]).toEqual([1, ["The producer is not sound: 1 error."]]);
  expect(stdout).toMatch(/ERROR render\n {2}What: .*\n {2}Where: .*To do: /s);
  expect(stdout + stderr).not.toContain("\u009b");
});

test("a portlet that is not offered is no pass", async () => {
  const { code, stdout } = await runWsrp(["probe", (await scriptedProducer()).wsdl, "--portlet", "z", "--json"]);
  expect([code, JSON.parse(stdout).findings.map((finding) => finding.code)]).toEqual([
    1,
    ["nothing-rendered", "not-offered"],
  ]);
});

test("credentials and properties come from flags", async () => {
  const producer = await guarded();
  expect((await runWsrp(["probe", producer.wsdl, "--user", "portal:pass:word", "--property", "a=b=c"])).code).toBe(0);
  expect(producer.requests("register")[0].registrationData.registrationProperties).toMatchObject([
    { name: "a", stringValue: "b=c" },
  ]);
  expect(
    (await runWsrp(["probe", producer.wsdl, "--user", "portal"], { env: { WSRP_PROBE_PASSWORD: "pass:word" } })).code,
  ).toBe(0);
});

test("or from the portal's own file, but only for the producer that they are meant for", async () => {
  const [producer, stranger] = [await guarded(), await guarded()];
  const hr = {
    name: "hr",
    wsdl: producer.wsdl,
    basic: { username: "portal", password: { env: "HR" } },
    isolation: "sandbox",
  };
  const cwd = tempFolder({
    "portal.json": JSON.stringify({ producers: [hr], pages: [] }),
    "hr.json": JSON.stringify(hr),
  });
  const run = (...args) => runWsrp(["probe", "--json", "--config", ...args], { cwd, env: { HR: "pass:word" } });
  for (const args of [["portal.json", producer.wsdl], ["portal.json", "--producer", "hr"], ["hr.json"]]) {
    const { stdout } = await run(...args);
    expect(JSON.parse(stdout).sound).toBe(true);
    expect(stdout).not.toContain("pass:word");
  }
  expect((await run("portal.json", stranger.wsdl)).stderr).toBe(
    "wsrp: portal.json: choose a producer with --producer; it has hr\n",
  );
});

test.each([
  [[], /give the URL of a WSDL/],
  [["portlets.wsdl"], /expected an http or https URL/],
  [["http://127.0.0.1:1/", "--timeout", "soon"], /--timeout: .*number of seconds/],
  [["http://127.0.0.1:1/", "--property", "email"], /expected NAME=VALUE/],
])("the arguments %j get one line", async (args, message) => {
  const { code, stderr } = await runWsrp(["probe", ...args]);
  expect([code, stderr.trim().split("\n")]).toEqual([1, [expect.stringMatching(message)]]);
});

test("an interrupted probe removes its registration", async () => {
  const rendering = gate();
  const producer = await scriptedProducer({ handlers: { getMarkup: () => rendering.opened.then(() => "x") } });
  const child = spawn(process.execPath, [packagePath("dist/cli/main.js"), "probe", producer.wsdl]);
  onCleanup(() => child.kill("SIGKILL"));
  let progress = "";
  child.stderr.on("data", (text) => (progress += text));
  await eventually(() => expect(producer.callsTo("getMarkup")).toHaveLength(1), 60_000);
  child.kill("SIGINT");
  await eventually(() => expect(progress).toContain("Stopping"));
  rendering.open();
  expect(await once(child, "exit")).toEqual([1, null]);
  expect(producer.calls.slice(-2).map((call) => call.operation)).toEqual(["getMarkup", "deregister"]);
});
