import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tempFolder } from "../support/folders.js";
import {
  archiveOf,
  createHost,
  descriptorOf,
  filesOf,
  folderOf,
  hostOf,
  moduleOf,
  PORTLET_FILE,
  viewOf,
} from "./applications.js";

const deploy = (files, options) => createHost(options).container.deploy(folderOf(files));
const PLAIN = 'class { render(q, r) { r.write("found"); } }';

test.each([
  ["a.b.C", "WEB-INF/classes/a/b/C.mjs", `export default ${PLAIN}`],
  ["a.b.C", "WEB-INF/classes/a/b/C.js", `module.exports = ${PLAIN}`],
  ["a.b.C", "WEB-INF/classes/a/b/C.js", `exports.__esModule = true; exports.default = ${PLAIN}`],
  ["a.b.C", "WEB-INF/classes/a/b/C.ts", `export const C = ${PLAIN}`],
  ["./src/c.js", "src/c.ts", `enum E { A }; await null; export default ${PLAIN}`],
  ["src/c", "src/c.ts", `import { RenderRequest } from "wsrp-portal"; let q: RenderRequest; export default ${PLAIN}`],
  ["all.ts#Other", "all.ts", Buffer.from(`\ufeffexport const Other = ${PLAIN}`, "utf16le")],
])("the class %s is found in %s", async (className, path, source) => {
  const host = createHost();
  await host.container.deploy(folderOf({ "WEB-INF/portlet.xml": descriptorOf({ className }), [path]: source }));
  expect(await host.markup()).toBe("found");
});

test.each([
  ["a syntax error", "\nclass {", `${PORTLET_FILE}:2: Expected identifier`],
  ["a missing import", 'import "./none.js";', `${PORTLET_FILE}:1: Could not resolve "./none.js"`],
  [
    "a name that the API lacks",
    'import { Nope } from "wsrp-portal"; Nope();',
    'No matching export in wsrp-portal for import "Nope"',
  ],
  ["a throw while loading", '\n\nthrow new Error("no");', `${PORTLET_FILE}:3: P failed to load: no`],
  ["no class", "export const a = 1;", "portlet.xml:2: the module of P must export a class"],
  ["a class that is no portlet", "export default class {}", "P has no render method; does it extend GenericPortlet?"],
])("%s is refused with its place", async (_, source, message) => {
  await expect(deploy(filesOf("", { files: { [PORTLET_FILE]: source } }))).rejects.toThrow(message);
});

test("a missing class is named, and a Java application lists the classes to port", async () => {
  const app =
    "<filter><filter-name>F</filter-name><filter-class>a.F</filter-class><lifecycle>RENDER_PHASE</lifecycle></filter>";
  const files = { "WEB-INF/portlet.xml": descriptorOf({ className: "a.P", app }) };
  await expect(deploy(files)).rejects.toThrow("portlet.xml:2: the class a.P needs the file WEB-INF/classes/a/P.ts");
  await expect(
    deploy({ ...files, "../outside.ts": "", "WEB-INF/portlet.xml": descriptorOf({ className: "../outside.ts" }) }),
  ).rejects.toThrow("needs the file");
  for (const java of ["WEB-INF/classes/a/P.class", "WEB-INF/lib/a.jar"]) {
    await expect(deploy({ ...files, [java]: "" })).rejects.toThrow(/Java is not run here.*a\.P, a\.F.*wsrp new --from/);
  }
});

test("each application and each version has its own modules and packages", async () => {
  const files = (version) =>
    filesOf("", {
      files: {
        [PORTLET_FILE]:
          moduleOf(`import { readFileSync } from "node:fs"; import common from "common"; import { next } from "modern"; import { Base } from "base";
          export default class extends Base { ${viewOf('[common.next(), next(), common.version, this instanceof GenericPortlet, readFileSync(new URL("data.txt", import.meta.url), "utf8")]')} }`),
        "WEB-INF/classes/data.txt": "data",
        "node_modules/common/package.json": "{}",
        "node_modules/common/index.js":
          'let n = 0; exports.next = () => ++n; exports.version = require(__dirname + "/version");',
        "node_modules/common/version.js": `module.exports = ${version};`,
        "node_modules/modern/package.json": '{ "type": "module", "exports": "./main.js" }',
        "node_modules/modern/main.js": "let n = 0; export const next = () => ++n;",
        "node_modules/base/package.json": '{ "peerDependencies": { "wsrp-portal": "*" } }',
        "node_modules/base/index.js": 'exports.Base = class extends require("wsrp-portal").GenericPortlet {};',
      },
    });
  const host = createHost();
  const folder = folderOf(files(1));
  await host.container.deploy(folder);
  await host.container.deploy(await archiveOf(files(5), join(tempFolder(), "other.zip")));
  await host.render();
  expect(await host.json()).toEqual([2, 2, 1, true, "data"]);
  expect(await host.json({ portlet: "other.P" })).toEqual([1, 1, 5, true, "data"]);
  writeFileSync(join(folder, "node_modules/common/version.js"), "module.exports = 2;");
  await host.container.deploy(folder);
  expect(await host.json()).toEqual([1, 1, 2, true, "data"]);
});

test("the context reads the application's files, and none outside", async () => {
  const host = await hostOf(
    viewOf(
      '(c => [c.getResourcePaths("/WEB-INF"), c.getRealPath("/../x"), c.getResource("/none"), c.getResourceAsStream("/../x")])(this.getPortletContext())',
    ),
    { files: { "../x": "" } },
  );
  expect(await host.json()).toEqual([["/WEB-INF/classes/", "/WEB-INF/portlet.xml"], null, null, null]);
});

describe("archives", () => {
  const FILES = filesOf(viewOf("1"));

  test("may hold the application's folder, and are removed when it is", async () => {
    const cacheFolder = tempFolder();
    const host = createHost({ cacheFolder });
    await host.container.deploy(
      await archiveOf(Object.fromEntries(Object.entries(FILES).map(([path, text]) => [`inner/${path}`, text]))),
    );
    expect(await host.json()).toBe(1);
    await host.container.close();
    expect(readdirSync(cacheFolder)).toEqual([]);
  });

  const patched = async (files, change) => {
    const path = await archiveOf({ ...FILES, ...files });
    writeFileSync(path, change(readFileSync(path, "latin1")), "latin1");
    return path;
  };
  const renamed = (name) => () =>
    patched({ ["x".repeat(name.length)]: "out" }, (zip) => zip.replaceAll("x".repeat(name.length), name));
  const changed = async () => {
    const path = await archiveOf({ ...FILES, a: "as packed" }, undefined, { a: { compress: false } });
    writeFileSync(path, readFileSync(path, "latin1").replace("as packed", "as pocked"), "latin1");
    return path;
  };
  const understated = (zip) => zip.replaceAll("\x40\x0d\x03\x00", "\x01\x00\x00\x00");

  test.each([
    ["an entry that climbs out", renamed("../escaped.txt"), "the entry ../escaped.txt leads out"],
    ["one that climbs out with backslashes", renamed("a\\..\\..\\escaped.txt"), "leads out"],
    ["an absolute entry", renamed("/dev/null/escaped.txt"), "leads out"],
    ["two entries of one name", renamed(PORTLET_FILE), "same name"],
    ["a link", () => archiveOf({ ...FILES, link: ".." }, undefined, { link: { mode: 0o120777 } }), "symbolic link"],
    ["too many entries", () => archiveOf({ ...FILES, a: "", b: "", c: "" }), "limits.archiveEntries"],
    ["too many bytes", () => archiveOf({ ...FILES, a: Buffer.alloc(200_000) }), "limits.archiveBytes"],
    ["more bytes than it admits", () => patched({ a: Buffer.alloc(200_000) }, understated), "too many bytes"],
    ["a changed byte", changed, "the entry a is damaged: its CRC does not match"],
    ["no end", () => patched({}, (zip) => zip.slice(0, 200)), "not a zip file, or is cut short"],
  ])("with %s are refused whole", async (_, make, message) => {
    const cacheFolder = tempFolder();
    const { container } = createHost({ cacheFolder, limits: { archiveEntries: 4, archiveBytes: 100_000 } });
    await expect(container.deploy(await make())).rejects.toThrow(message);
    expect([container.catalog.applications.size, readdirSync(cacheFolder)]).toEqual([0, []]);
  });
});

test("descriptors and the count of applications are bounded, and handles are unique", async () => {
  await expect(deploy(filesOf(""), { limits: { descriptorBytes: 50 } })).rejects.toThrow("limits.descriptorBytes");
  const { container } = createHost({ limits: { applications: 2 } });
  await container.deploy(folderOf(filesOf(""), "a.b"));
  const clashing = filesOf("", {
    app: "<portlet><portlet-name>b.P</portlet-name><portlet-class>P</portlet-class></portlet>",
  });
  await expect(container.deploy(folderOf(clashing, "a"))).rejects.toThrow("a.b has the handle a.b.P already");
  await container.deploy(folderOf(filesOf(""), "c"));
  await expect(container.deploy(folderOf(filesOf(""), "d"))).rejects.toThrow("limits.applications");
});

test("updates of an archive take turns at a few paths, and still see changed packages", async () => {
  const host = createHost();
  const update = async (main, value) => {
    const files = {
      [PORTLET_FILE]: moduleOf(
        `import a from "a"; export default class extends GenericPortlet { ${viewOf("[a, __dirname]")} }`,
      ),
      "node_modules/a/index.js": 'module.exports = require("b");',
      "node_modules/b/package.json": JSON.stringify({ main }),
      "node_modules/b/one.js": `module.exports = ${value};`,
      "node_modules/b/two.js": 'module.exports = "two";',
    };
    await host.container.deploy(await archiveOf(filesOf("", { files })));
    return host.json();
  };
  const paths = new Set();
  for (let i = 0; i < 12; i++) {
    const [value, path] = await update("one.js", i);
    expect(value).toBe(i);
    paths.add(path);
  }
  expect(paths.size).toBeLessThan(12);
  expect((await update("two.js", 0))[0]).toBe("two");
});
