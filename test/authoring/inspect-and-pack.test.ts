import { existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { packedFiles } from "../../cli/authoring/packed-files.js";
import { createHost, filesOf, folderOf, moduleOf, PORTLET_FILE } from "../container/applications.js";
import { runWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";

test("inspect reads a folder or a descriptor, runs no code, and --strict fails on a warning", async () => {
  const files = { [PORTLET_FILE]: "process.exit(7); export default class {}" };
  const folder = folderOf(filesOf("", { portlet: "<portlet-info><title>T</title></portlet-info><colour/>", files }));
  for (const path of [folder, join(folder, "WEB-INF/portlet.xml")]) {
    expect(JSON.parse((await runWsrp(["inspect", path, "--json"])).stdout)).toMatchObject({
      portlets: [{ name: "P", handle: "app.P", title: "T", modes: ["view", "edit", "help"] }],
      warnings: [expect.stringContaining("portlet.xml:4: <colour>")],
    });
  }
  expect((await runWsrp(["inspect", folder])).stdout).toMatch(/app\.P: T\n.*modes +view, edit, help.*warning: /s);
  expect(await runWsrp(["inspect", folder, "--strict"])).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining("<colour>"),
  });
  expect((await runWsrp(["inspect", "none"])).stderr).toBe("wsrp: none: there is no such folder or archive\n");
});

const PACKAGES = {
  [PORTLET_FILE]: moduleOf(
    'import a from "a"; export default class extends GenericPortlet { doView(q, r) { r.write(a); } }',
  ),
  "package.json": JSON.stringify({ dependencies: { a: "1", "wsrp-portal": "1" }, devDependencies: { tool: "1" } }),
  "node_modules/a/package.json": JSON.stringify({ dependencies: { b: "1", c: "1" } }),
  "node_modules/a/index.js": 'module.exports = require("b") + require("c");',
  "node_modules/a/node_modules/b/index.js": 'module.exports = "nested ";',
  "node_modules/c/index.js": 'module.exports = "hoisted";',
  "node_modules/tool/index.js": "",
  "node_modules/wsrp-portal/index.js": "",
};

test("pack takes what is needed at run time, and the archive deploys", async () => {
  const folder = folderOf(filesOf("", { files: { ...PACKAGES, ".env": "", "a.test.mjs": "", "download.zip": "" } }));
  expect((await runWsrp(["pack"], { cwd: folder })).stdout).toBe("Packed 8 files into app.war\n");
  expect(packedFiles(folder).filter((path) => /tool|wsrp|env|test|war/.test(path))).toEqual([]);
  const host = createHost();
  await host.container.deploy(join(folder, "app.war"));
  expect(await host.markup()).toBe("nested hoisted");
});

test("pack writes nothing for an application that would not run once packed", async () => {
  const cwd = tempFolder();
  const folder = folderOf(filesOf("", { files: { ...PACKAGES, "package.json": "{}" } }));
  expect((await runWsrp(["pack", folder], { cwd })).stderr).toContain(
    `once packed: ${PORTLET_FILE}:2: Could not resolve "a"`,
  );
  expect([readdirSync(cwd), existsSync(join(folder, "app.war"))]).toEqual([[], false]);
});

test("pack follows no link out of the application, nor round in a circle", () => {
  const [outward, circular] = [folderOf(filesOf("")), folderOf(filesOf(""))];
  symlinkSync(tempFolder(), join(outward, "link"));
  expect(() => packedFiles(outward)).toThrow("link is a link that leads out");
  mkdirSync(join(circular, "a"));
  symlinkSync(join(circular, "a"), join(circular, "a", "again"));
  expect(() => packedFiles(circular)).toThrow("a/again is a link to a folder above itself");
});
