// Portlets that exit, loop or leak, in the real command.
import { join } from "node:path";
import { Consumer, faultOf } from "../producer/consumer.js";
import { startWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";
import { eventually } from "../support/waiting.js";

/** The consumer's namespace prefix says what to do. */
const SOURCE = `import { GenericPortlet } from "wsrp-portal";
import { execFileSync } from "node:child_process"; import imported from "node:process";
import quit from "quit";
const hoard = [], UNTIL_ORPHANED = "setInterval(() => process.ppid === " + process.pid + " || process.exit(), 100)";
export default class P extends GenericPortlet {
  async doView(request, response) {
    await null;
    const wish = response.getNamespace();
    if (wish === "loop") while (true) {}
    if (wish === "exit") process.exit(0);
    if (wish === "imported") imported.exit(0);
    if (wish === "package") await quit();
    if (wish === "promise") await Promise.resolve(0).then(process.exit);
    if (wish === "native") execFileSync(process.execPath, ["-e", UNTIL_ORPHANED], { stdio: "ignore" });
    if (wish === "leak") for (;;) hoard.push(new Array(10_000).fill(hoard.length));
    if (wish === "buffers") for (let i = 0; i < 80; i++) hoard.push(Buffer.alloc(1024 ** 2));
    if (wish === "wait") await new Promise((done) => request.signal.addEventListener("abort", done)).then(() => this.getPortletContext().log("heard " + request.signal.reason.name));
    response.write(request.getPortletSession().getAttribute("kept") + " " + request.preferences.getValue("kept"));
  }
  async processAction(request) {
    request.getPortletSession().setAttribute("kept", "session");
    request.preferences.setValue("kept", "preference");
    await request.preferences.store();
  }
}`;

async function start(names, settings) {
  const files = names.flatMap((name) => [
    [
      `${name}/WEB-INF/portlet.xml`,
      `<portlet-app version="2.0"><portlet><portlet-name>P</portlet-name><portlet-class>P</portlet-class>
        <supports><mime-type>text/html</mime-type></supports></portlet></portlet-app>`,
    ],
    [`${name}/WEB-INF/classes/P.ts`, SOURCE],
    [`${name}/node_modules/quit/package.json`, "{}"],
    [`${name}/node_modules/quit/index.js`, "module.exports = async () => { await null; process.exit(3); };"],
  ]);
  const folder = tempFolder({
    ...Object.fromEntries(files),
    "producer.json": JSON.stringify({ applications: names, ...settings }),
  });
  const server = await startWsrp(["producer", "--config", join(folder, "producer.json")], {
    env: { NODE_OPTIONS: "" },
  });
  const consumer = await new Consumer(server.url).register();
  return Object.assign(server, {
    consumer,
    ask: (name, wish = "nothing") => consumer.window(`${name}.P`, { namespacePrefix: wish }).text(),
    logs: (text) => eventually(() => expect(server.stderr).toMatch(text), 60_000),
  });
}

describe("with no isolation", () => {
  test("process.exit fails one request; a loop is named, and then ends the process", async () => {
    const server = await start(["app"], { limits: { stallSeconds: 4 } });
    for (const wish of ["exit", "imported", "package", "promise"]) {
      expect([wish, await faultOf(server.ask("app", wish))]).toEqual([wish, "OperationFailed"]);
    }
    await server.logs(/app.P failed in render at WEB-INF\/classes\/P.ts:10/);
    expect(await server.ask("app")).toBe("null null");
    server.ask("app", "loop").catch(() => {});
    await server.logs(/stalled for 2 s in the portlet app.P at WEB-INF\/classes\/P.ts:\d/);
    expect(await server.ended).toBe(70);
    expect(server.stderr).toMatch(/Ending the process.*limits.stallSeconds.*app.P/);
  });

  test("a stall in a native call names the portlet that was called last, and ends by SIGKILL", async () => {
    const server = await start(["app"], { limits: { stallSeconds: 3 } });
    server.ask("app", "native").catch(() => {});
    await server.ended;
    expect(server.stderr).toMatch(/Ending the process.*the portlet that was called last is app.P/);
    expect(server.child.signalCode).toBe("SIGKILL");
  });

  test("SIGTERM ends a process that is known to be stalled", async () => {
    const server = await start(["app"], { limits: { stallSeconds: 600 } });
    server.ask("app", "loop").catch(() => {});
    await server.logs(/stalled for 2 s in the portlet/);
    await server.stop();
    expect(server.child.signalCode).toBe("SIGTERM");
  });
});

test("a worker that is stalled in a native call is replaced, and does not keep the server from stopping", async () => {
  const server = await start(["app"], { isolation: "worker", limits: { stallSeconds: 3 } });
  expect(await faultOf(server.ask("app", "native"))).toBe("OperationFailed");
  await server.logs(/worker of app .*the portlet that was called last is app.P/);
  await eventually(async () => expect(await server.ask("app")).toBe("null null"), 60_000);
  // Node waits for the old thread at exit, so it is the watchdog that ends the process.
  await server.stop();
  expect(server.child.signalCode).toBe("SIGKILL");
});

describe("in workers", () => {
  let server;
  beforeAll(async () => {
    server = await start(["bad", "leaky", "good"], {
      isolation: { bad: "worker", leaky: "worker" },
      limits: { stallSeconds: 8, workerMemoryBytes: 64 * 1024 ** 2 },
      portlets: { "bad.P": { timeoutMessage: "Back soon" }, "leaky.P": { timeoutSeconds: 60 } },
    });
  });
  const serves = (name) => eventually(async () => expect(await server.ask(name)).toBe("null null"), 60_000);

  test("a loop or an exit costs the worker and nothing that is stored; one that keeps dying is rested", async () => {
    const window = server.consumer.window("bad.P");
    await window.act();
    const looping = server.ask("bad", "loop");
    await server.logs(/worker of bad has been stalled for 2 s in the portlet bad.P at WEB-INF/);
    expect([await server.ask("good"), await server.ask("leaky")]).toEqual(["null null", "null null"]);
    expect([await window.text(), await looping]).toEqual(Array(2).fill(expect.stringContaining("Back soon")));
    await serves("bad");
    expect(await server.ask("bad", "exit")).toContain("Back soon");
    await server.logs(/ended by process.exit\(0\) in the portlet bad.P at WEB-INF\/classes\/P.ts:10/);
    await serves("bad");
    expect(await window.text()).toBe("session preference");
    expect(await (await fetch(`${server.url}/portlets/preview/bad.P`)).text()).toContain("null null");

    await server.ask("bad", "exit");
    await server.logs(/bad is rested for 60 s/);
    expect(await window.text()).toContain("Back soon");
    expect((await (await fetch(server.url)).text()).match(/so it is rested/g)).toHaveLength(1);
  }, 180_000);

  test("a portlet hears that its consumer has hung up", async () => {
    const window = server.consumer.window("leaky.P", { namespacePrefix: "wait" });
    const xml = server.consumer.xml("getMarkup", window.request());
    await eventually(async () => {
      await server.consumer.post(xml, {}, AbortSignal.timeout(500)).catch(() => {});
      expect(server.stderr).toContain("heard AbortError");
    });
  });

  test("a leak of objects or of Buffers costs the worker, and the server still stops in good order", async () => {
    expect(await faultOf(server.ask("leaky", "leak"))).toBe("OperationFailed");
    await server.logs(/worker of leaky used more than \d+ bytes \(limits.workerMemoryBytes\)/);
    await serves("leaky");
    await server.ask("leaky", "buffers").catch(() => {});
    await server.logs(/(worker of leaky used more[^]*){2}/);
    await serves("leaky");
    expect(await server.stop()).toBe(0);
  }, 180_000);
});
