// Lets `npm start` and `npm test` work on a fresh clone: installs what is missing, then builds.
import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, readFileSync } from "node:fs";

const readPackages = (file) => JSON.parse(readFileSync(file, "utf8")).packages;

function isInstalled() {
  // `npm ci` would empty a folder that other checkouts share.
  if (lstatSync("node_modules", { throwIfNoEntry: false })?.isSymbolicLink()) return true;
  const record = "node_modules/.package-lock.json";
  if (!existsSync(record)) return false;
  const installed = readPackages(record);
  return Object.entries(readPackages("package-lock.json")).every(
    ([path, wanted]) => path === "" || wanted.optional || installed[path]?.version === wanted.version,
  );
}

function run(...args) {
  const { status } = spawnSync(process.execPath, args, { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

if (isInstalled()) {
  run("scripts/build.js", "--no-types");
} else if (Number(process.versions.napi) >= 10) {
  // This Node runs the SQLite driver that ships its binaries, so the other one need not be built.
  run(process.env.npm_execpath, "ci", "--include=dev", "--ignore-scripts");
  run("scripts/build.js");
} else {
  console.log("Installing dependencies. Where SQLite has to be compiled, this takes a few minutes.");
  run(process.env.npm_execpath, "ci", "--include=dev"); // Its `prepare` step builds.
}
