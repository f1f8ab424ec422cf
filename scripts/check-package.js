// Installs the package elsewhere, from `npm pack` and from the last commit by a git URL, and uses it as a newcomer would.
// Each argument is a folder with another release of `node`, which must run the same installation.
// The tarball is made of what `npm run build` has left in dist/; the installation from git builds its own.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { followTutorial } from "../test/support/tutorial.js";
import { checkDeclarations } from "./check-declarations.js";
import { offerSqliteBinary } from "./sqlite-prebuild.js";

const scratch = mkdtempSync(join(tmpdir(), "wsrp-package-"));
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
const wsrp = (folder) => join(folder, "node_modules", ".bin", "wsrp");
const get = async (url) => (await fetch(url, { signal: AbortSignal.timeout(60_000) })).text();

/** Runs a server for the length of `use`, which gets the first URL that it prints. */
async function withServer(folder, args, use) {
  const child = spawn(wsrp(folder), [...args, "--port", "0"], {
    cwd: folder,
    stdio: ["ignore", "pipe", "inherit"],
    timeout: 120_000,
  });
  const ended = once(child, "exit");
  try {
    const [printed] = await Promise.race([once(child.stdout, "data"), ended]);
    const url = /http:\S+/.exec(printed)?.[0];
    assert(url, `wsrp ${args[0]} printed no URL`);
    await use(url);
  } finally {
    child.kill();
  }
  assert.deepEqual(await ended, [0, null]);
}

async function withNode(bin, work) {
  const { PATH } = process.env;
  process.env.PATH = `${bin}${delimiter}${PATH}`;
  try {
    await work(run(".", "node", "--version").trim());
  } finally {
    process.env.PATH = PATH;
  }
}

function install(name, ...args) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(
    join(folder, "package.json"),
    JSON.stringify({ private: true, type: "module", allowScripts: { "better-sqlite3": true } }),
  );
  run(folder, "npm", "install", ...args);
  return folder;
}

async function checkRuns(folder) {
  for (const entry of ["", "/producer", "/consumer", "/testing"]) {
    const exported = run(
      folder,
      "node",
      "-e",
      `import("wsrp-portal${entry}").then((m) => console.log(Object.keys(m).join()))`,
    );
    assert.notEqual(exported.trim(), "");
  }
  await withServer(folder, ["demo"], async (url) => assert.match(await get(url), /data-state="ready"[^]*Hello/));
}

async function checkInstalled(name, specifier) {
  const folder = install(name, specifier);
  await checkRuns(folder);

  run(folder, wsrp(folder), "new", "mine", "--name", "First", "--title", "First of mine");
  await withServer(folder, ["producer", "mine"], async (url) => {
    const page = {
      name: "home",
      title: "Home",
      public: true,
      columns: [[{ id: "first", producer: "mine", portlet: "mine.First" }]],
    };
    writeFileSync(
      join(folder, "portal.json"),
      JSON.stringify({ producers: [{ name: "mine", wsdl: `${url}/portlets?WSDL` }], pages: [page] }),
    );
    await withServer(folder, ["portal", "--config", "portal.json"], async (portal) => {
      assert.match(await get(`${portal}/pages/home`), /data-state="ready"[^]*First of mine/);
    });
  });
  for (const command of ["install", "test", "run types"]) run(join(folder, "mine"), "npm", ...command.split(" "));
  await followTutorial(folder);
  checkDeclarations(folder);
  console.log(`Installed from ${name}: the demo runs, an application folder is served, and the tutorial works.`);
  return folder;
}

try {
  assert.doesNotMatch(
    readFileSync("package-lock.json", "utf8"),
    /"resolved"/,
    "the lock file holds download addresses",
  );
  const tarball = run(".", "npm", "pack", "--silent", "--ignore-scripts", "--pack-destination", scratch)
    .trim()
    .split("\n")
    .at(-1);
  Object.assign(process.env, offerSqliteBinary(scratch));
  const installed = await checkInstalled("tarball", join(scratch, tarball));
  const unbuilt = install("unbuilt", "--ignore-scripts", join(scratch, tarball));
  for (const bin of process.argv.slice(2)) {
    await withNode(bin, async (version) => {
      for (const folder of [installed, unbuilt]) await checkRuns(folder);
      console.log(`Node ${version} runs the same installation, and one for which no install script ran.`);
    });
  }
  await checkInstalled("git", `git+${pathToFileURL(process.cwd())}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
