// The real commands, as an operator meets them.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { runWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";
import { listen } from "../support/servers.js";
import { eventually } from "../support/waiting.js";
import { NOTES, notesConsumer, startNotesPortal, startNotesProducer, Visitor } from "./notes.js";

test.each([["demo"], ["portal"], ["producer", NOTES]])(
  "%s explains itself, and names a busy port in one line",
  async (...command) => {
    expect((await runWsrp([command[0], "--help"])).stdout).toMatch(/--port <n>[^]*--data <dir>/);
    const { port } = await listen(() => {});
    const { code, stderr } = await runWsrp([...command, "--port", String(port), "--log-level", "error"]);
    expect([code, stderr]).toEqual([
      1,
      `wsrp: port ${port} on 127.0.0.1 is already in use; stop what uses it, or choose another with --port\n`,
    ]);
  },
);

test("a wrong configuration key is one line with the file, the key and what was expected", async () => {
  const cwd = tempFolder({
    "portal.yaml": "producers:\n  - name: hr\n    wsdl: http://127.0.0.1/\n    timeoutSeconds: soon\n",
  });
  const { code, stderr } = await runWsrp(["portal", "--config", "portal.yaml"], { cwd });
  expect(code).toBe(1);
  expect(stderr).toMatch(/^wsrp: portal.yaml:4: producers\[0\].timeoutSeconds: expected a number of seconds.*\n$/);
});

test("SIGTERM finishes the call in flight, then destroys the portlet and exits with 0", async () => {
  const release = join(tempFolder(), "release");
  const producer = await startNotesProducer({ data: tempFolder() }, [], { env: { RELEASE_FILE: release } });
  const inFlight = (await notesConsumer(producer.url)).markup({ portletHandle: "notes.Held" });
  await eventually(() => expect(producer.stdout).toContain("held: rendering"));
  const ended = producer.stop("SIGTERM");
  await eventually(() => expect(fetch(`${producer.url}/healthz`)).rejects.toThrow());
  expect(producer.stdout).not.toContain("destroyed");
  writeFileSync(release, "");
  expect([await inFlight, await ended]).toEqual(["<p>Released</p>", 0]);
  expect(producer.stdout).toContain("held: destroyed");
});

test("a browser's trace id is the request id in the logs of both the portal and the producer", async () => {
  const producer = await startNotesProducer({ data: tempFolder() });
  const portal = await startNotesPortal({ data: tempFolder() }, producer.url);
  const visitor = new Visitor(portal.url);
  await visitor.arrive();
  const requestId = "0123456789abcdef".repeat(2);
  expect(await visitor.add("throw", { headers: { traceparent: `00-${requestId}-0123456789abcdef-01` } })).toBe(false);
  const entries = ({ stderr }) =>
    stderr
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
  for (const server of [portal, producer]) {
    await eventually(() =>
      expect(entries(server)).toContainEqual(
        expect.objectContaining({ requestId, level: expect.stringMatching(/warn|error/) }),
      ),
    );
  }
  expect(producer.stderr).toMatch(/Notes\.ts:\d+/);
});

test("both servers offer metrics of their own work, on the port for that alone", async () => {
  const env = { WSRP_METRICS_PORT: "0" };
  const producer = await startNotesProducer({ data: tempFolder() }, [], { env });
  const portal = await startNotesPortal({ data: tempFolder() }, producer.url, [], { env });
  await new Visitor(portal.url).arrive();
  for (const { url, stdout } of [producer, portal]) {
    expect(await (await fetch(/Metrics: (\S+)/.exec(stdout)[1])).text()).toMatch(
      /^wsrp_\w+_count\{.*operation="getMarkup".*\} [1-9]/m,
    );
    expect((await fetch(`${url}/metrics`)).status).toBe(404);
  }
});
