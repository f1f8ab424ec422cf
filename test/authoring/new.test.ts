import { exec } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { PassThrough, Readable } from "node:stream";
import { promisify } from "node:util";
import { planApplication } from "../../cli/authoring/questions.js";
import { createTestPortal } from "../../src/testing/index.js";
import { archiveOf, descriptorOf } from "../container/applications.js";
import { onCleanup } from "../support/cleanup.js";
import { runWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";

async function open(folder, name) {
  const portal = await createTestPortal(folder);
  onCleanup(() => portal.close());
  return portal.open(name);
}

test.each([[[]], [["--templates"]]])("what it makes runs, in every mode, with no warning %j", async (more) => {
  const cwd = tempFolder();
  const flags = [
    "--name",
    "My list",
    "--title",
    "<A & B>",
    "--modes",
    "Edit, edit_defaults,tour",
    "--preference",
    "rows=1=<",
    "--preference",
    "b",
  ];
  expect(await runWsrp(["new", "a b", ...flags, ...more], { cwd })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('wsrp dev "a b"'),
  });
  expect((await runWsrp(["inspect", "a b", "--strict"], { cwd })).code).toBe(0);
  const window = await open(join(cwd, "a b"), "My list");
  expect([window.title, window.text]).toEqual(["<A & B>", "Hello from My list. rows: 1=< b:"]);
  await window.setMode("edit");
  await window.submit({ rows: "5" }, "Apply");
  await window.submit({ rows: "6" }, "Cancel");
  expect(window.text).toContain("rows: 5");
  await window.setMode("tour");
  expect(window.text).toBe("This is the tour mode.");
});

test("it writes a project whose test passes", async () => {
  const cwd = tempFolder();
  await runWsrp(["new", "My App"], { cwd });
  const folder = join(cwd, "My App");
  const { scripts, devDependencies } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  // What npm does for a file: dependency.
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(
    join(folder, devDependencies["wsrp-portal"].replace("file:", "")),
    join(folder, "node_modules/wsrp-portal"),
    "junction",
  );
  const env = { ...process.env, NODE_OPTIONS: "" };
  expect((await promisify(exec)(scripts.test, { cwd: folder, env })).stdout).toMatch(/pass 1\b/);
});

test("it overwrites nothing, and names a flag that is wrong", async () => {
  const cwd = tempFolder({ "taken/mine.txt": "" });
  expect(await runWsrp(["new", "taken"], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("not an empty folder"),
  });
  expect((await runWsrp(["new", "x", "--name", "../y"], { cwd })).stderr).toMatch(/^wsrp: --name: expected a letter/);
  expect(existsSync(join(cwd, "x"))).toBe(false);
});

test("on a terminal it asks, offers defaults, and asks again after a wrong answer", async () => {
  const folder = join(tempFolder(), "leave-requests");
  const output = new PassThrough();
  const input = Readable.from([`${folder}\n\nLeave\n= 1\nrows=10\n\n\n`]);
  expect(await planApplication(undefined, {}, { input, output })).toEqual({
    folder,
    name: "LeaveRequests",
    title: "Leave",
    preferences: new Map([["rows", "10"]]),
    modes: ["view", "edit"],
    templates: false,
  });
  expect(String(output.read())).toMatch(/Portlet name \(LeaveRequests\): .*expected name=value/s);
  await expect(planApplication(folder, {}, { input: Readable.from([]), output })).rejects.toThrow("nothing was made");
});

test("--from keeps all of a Java application but its Java, and the result runs", async () => {
  const cwd = tempFolder();
  const descriptor = descriptorOf({
    className: "com.example.GenericPortlet",
    portlet:
      "<resource-bundle>com.example.Texts</resource-bundle><portlet-preferences><preferences-validator>com.example.Check</preferences-validator></portlet-preferences>",
    app: `<filter><filter-name>F</filter-name><filter-class>com.example.Outer$F</filter-class><lifecycle>RENDER_PHASE</lifecycle></filter>
      <filter-mapping><filter-name>F</filter-name><portlet-name>*</portlet-name></filter-mapping><listener><listener-class>com.example.L</listener-class></listener>`,
  });
  const jar = await archiveOf({
    "com/example/Texts.properties": "javax.portlet.title=From the jar",
    "com/example/L.class": "",
  });
  const files = {
    "WEB-INF/portlet.xml": descriptor,
    "WEB-INF/lib/own.jar": readFileSync(jar),
    "WEB-INF/classes/a.class": "",
    "WEB-INF/view.jsp": "",
    "a.css": "p {}",
  };
  await archiveOf(files, join(cwd, "old.war"));
  const refused = await runWsrp(["producer", "old.war", "--port", "0"], { cwd });
  expect(refused).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/com\.example\.GenericPortlet, com\.example\.Check.*wsrp new --from/),
  });

  expect((await runWsrp(["new", "--from", "old.war"], { cwd })).stdout).toMatch(
    /example\/Check\.ts.*Pages: 1 of 1 converted/s,
  );
  const has = (path) => existsSync(join(cwd, "old", path));
  expect([has("WEB-INF/view.eta"), has("a.css"), has("WEB-INF/lib"), has("WEB-INF/classes/a.class")]).toEqual([
    true,
    true,
    false,
    false,
  ]);
  expect(readFileSync(join(cwd, "old/WEB-INF/portlet.xml"), "utf8")).toBe(descriptor);
  const window = await open(join(cwd, "old"), "P");
  await window.setMode("help");
  expect([window.title, window.text]).toEqual(["From the jar", "The help mode of P is not ported yet."]);
});
