import { execFile } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { PortletUnavailableError, UnknownPortletError } from "../../src/container/errors.js";
import { packagePath } from "../../src/package-files.js";
import { tempFolder, writeFiles } from "../support/folders.js";
import { eventually } from "../support/waiting.js";
import {
  archiveOf,
  createHost,
  filesOf,
  folderOf,
  hostOf,
  mapOf,
  moduleOf,
  PORTLET_FILE,
  portletOf,
  viewOf,
} from "./applications.js";

const logged = (host) => host.entries.map(({ msg }) => msg).filter((msg) => msg.startsWith("*"));
const version = (n) => `
  init() { this.getPortletContext().log("*init ${n}"); }
  destroy() { this.getPortletContext().log("*destroy ${n}"); }
  async doEdit(q, r) { await new Promise((end) => q.signal.addEventListener("abort", end)); this.getPortletContext().getRequestDispatcher("/v.eta").include(q, r); }
  ${viewOf(`[${n}, request.getPortletSession().getAttribute("a"), request.preferences.getValue("a")]`)}
  async processAction(q) { q.getPortletSession().setAttribute("a", "s"); q.preferences.setValue("a", "p"); await q.preferences.store(); }`;
const versionFiles = (n) => filesOf(version(n), { files: { "v.eta": `template ${n}` } });

test("a call in flight finishes on the old version, which is destroyed after it; state survives", async () => {
  const host = createHost();
  await host.container.deploy(await archiveOf(versionFiles(1)));
  await host.action();
  const gate = new AbortController();
  const inFlight = host.markup({ mode: "edit", signal: () => gate.signal });
  const { catalog } = host.container;
  await host.container.deploy(await archiveOf(versionFiles(2)));
  expect(host.container.catalog).not.toBe(catalog);
  expect(await host.json()).toEqual([2, "s", "p"]);
  expect(logged(host)).toEqual(["*init 1", "*init 2"]);
  gate.abort();
  expect(await inFlight).toBe("template 1");
  expect([await host.container.undeploy("app"), await host.container.undeploy("app")]).toEqual([true, false]);
  await expect(host.render()).rejects.toThrow(UnknownPortletError);
  await host.container.close();
  expect(logged(host).slice(2).sort()).toEqual(["*destroy 1", "*destroy 2"]);
});

test.each([
  ["descriptor", { "WEB-INF/portlet.xml": "<portlet-app>" }, "portlet.xml:1: not well-formed"],
  ["source", { [PORTLET_FILE]: "class" }, "P.ts:1:"],
  [
    "init",
    { [PORTLET_FILE]: portletOf('init() { throw new Error("no database"); }') },
    "P.ts:2: P failed in init: no database",
  ],
])("an update with a broken %s leaves the old version serving, and says why", async (_, files, reason) => {
  const host = await hostOf(version(1));
  writeFiles(host.folder, files);
  await expect(host.container.deploy(host.folder)).rejects.toThrow(reason);
  expect((await host.json())[0]).toBe(1);
  expect(logged(host)).toEqual(["*init 1"]);
});

describe("UnavailableException", () => {
  const DESTROY = 'destroy() { this.getPortletContext().log("*destroy"); }';

  test("with seconds, withholds requests for that long", async () => {
    const host = await hostOf(
      `${viewOf("1")} doEdit(q) { throw new UnavailableException("busy", Number(q.getParameter("s"))); }`,
    );
    await expect(host.render({ mode: "edit", renderParameters: mapOf({ s: "0.05" }) })).rejects.toThrow(
      PortletUnavailableError,
    );
    await eventually(() => host.render());
    await expect(host.render({ mode: "edit", renderParameters: mapOf({ s: "600" }) })).rejects.toThrow(
      PortletUnavailableError,
    );
    expect((await host.render().catch((error) => error)).retryAfterSeconds).toBeGreaterThan(500);
  });

  test("without, destroys the portlet once, until it is deployed again", async () => {
    const host = await hostOf(`${viewOf("1")} ${DESTROY} doEdit() { throw new UnavailableException("gone"); }`);
    await expect(host.render({ mode: "edit" })).rejects.toMatchObject({ retryAfterSeconds: undefined });
    await expect(host.render()).rejects.toThrow(PortletUnavailableError);
    await eventually(() => expect(logged(host)).toEqual(["*destroy"]));
    await host.container.deploy(host.folder);
    expect([await host.json(), logged(host)]).toEqual([1, ["*destroy"]]);
  });

  test("from init, a new instance is tried later and the failed one is never destroyed", async () => {
    const host = await hostOf(
      `static tries = 0; init() { if (++P.tries === 1) throw new UnavailableException("soon", 0.05); } ${viewOf("P.tries")} ${DESTROY}`,
    );
    expect(await eventually(() => host.json())).toBe(2);
    await host.container.close();
    expect(logged(host)).toEqual(["*destroy"]);
  });
});

test("an init or a destroy that hangs is given up on", async () => {
  const hang = "{ return new Promise(() => {}); }";
  const files = { "WEB-INF/classes/Q.ts": portletOf(`destroy() ${hang} ${viewOf("1")}`) };
  const app = "<portlet><portlet-name>Q</portlet-name><portlet-class>Q</portlet-class></portlet>";
  const host = await hostOf(`init() ${hang}`, { app, files, container: { limits: { lifecycleSeconds: 0.2 } } });
  await expect(host.render()).rejects.toThrow(PortletUnavailableError);
  expect(await host.json({ portlet: "app.Q" })).toBe(1);
  await host.container.close();
  expect(host.entries.flatMap(({ err }) => err?.message.match(/^\w+(?= took more than 0.2 s)/) ?? [])).toEqual([
    "init",
    "destroy",
  ]);
});

test("an error in a portlet's timer is logged with its line", async () => {
  const host = await hostOf('init() { setTimeout(() => { throw new Error("late"); }, 1); }');
  await eventually(() =>
    expect(host.entries.map(({ msg }) => msg)).toContain(`A timer of app failed at ${PORTLET_FILE}:2`),
  );
});

test("200 deployments keep no old version, even one that leaves a timer running", async () => {
  const source = moduleOf(`import held from "held"; const own = new Array(100_000).fill(0.5);
    setInterval(() => own.length + held.data.length, 1e6); export default class extends GenericPortlet {}`);
  const files = {
    [PORTLET_FILE]: source,
    "node_modules/held/index.js": "exports.data = new Array(100_000).fill(0.5);",
  };
  const archive = await archiveOf(filesOf("", { files }));
  const script = packagePath("test/container/redeploy-loop.js");
  const { stdout } = await promisify(execFile)(process.execPath, ["--expose-gc", script, archive], {
    env: { ...process.env, NODE_OPTIONS: "" },
  });
  const [early, late] = JSON.parse(stdout);
  // Each version holds 1.6 MB, so keeping them would cost 288 MB.
  expect(late - early).toBeLessThan(10e6);
}, 300_000);

test("a watched folder: archives and folders come, change, break and go", async () => {
  const host = createHost();
  const folder = tempFolder({ "notes.txt": "" });
  await archiveOf(versionFiles(1), join(folder, "app.war"));
  await host.container.watch(folder);
  expect((await host.json())[0]).toBe(1);
  await archiveOf(versionFiles(2), join(folder, "app.war"));
  writeFiles(join(folder, "plain"), versionFiles(7));
  await eventually(async () =>
    expect([(await host.json())[0], (await host.json({ portlet: "plain.P" }))[0]]).toEqual([2, 7]),
  );
  writeFileSync(join(folder, "app.war"), "not a zip");
  await eventually(() => expect(host.entries.at(-1).msg).toMatch(/Not deployed.*not a zip.*still serving/));
  expect((await host.json())[0]).toBe(2);
  rmSync(join(folder, "app.war"));
  await eventually(() => expect([...host.container.catalog.applications.keys()]).toEqual(["plain"]));
});

describe("development", () => {
  const SOURCE = `doView(q, r) { r.write("fine"); }
    doEdit() { throw new Error("<b>oops</b>"); }
    processAction() { throw new Error("in the action"); }`;
  const develop = async () => {
    const host = createHost({ development: true });
    host.folder = folderOf(filesOf(SOURCE, { portlet: "<expiration-cache>60</expiration-cache>" }));
    await host.container.deploy(host.folder);
    return host;
  };

  test("a failure shows in the window with its line, and nothing is cached", async () => {
    const host = await develop();
    expect((await host.render()).cache).toBeUndefined();
    expect(await host.markup({ mode: "edit" })).toMatch(/Error: &lt;b&gt;oops.*P\.ts:3.*<mark> +3 +doEdit/s);
    const { renderParameters } = await host.action();
    expect(await host.markup({ renderParameters })).toMatch(/in the action.*<mark> +4 /s);
  });

  test("a save is deployed, and one that does not compile shows why", async () => {
    const host = await develop();
    writeFiles(host.folder, { [PORTLET_FILE]: "\nlet = ;" });
    await eventually(async () => expect(await host.markup()).toMatch(/P\.ts:2: .*<mark> +2 +let = ;/s));
    writeFiles(host.folder, { [PORTLET_FILE]: portletOf('doView(q, r) { r.write("mended"); }') });
    await eventually(async () => expect(await host.markup()).toMatch(/^mended/));
  });
});
