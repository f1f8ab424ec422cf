// Runs the built `wsrp` command, as users do.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { packagePath } from "../../src/package-files.js";
import { onCleanup } from "./cleanup.js";
import { tempFolder } from "./folders.js";
import { eventually } from "./waiting.js";
import { recordingEnvironment } from "./written-messages.js";

function spawnWsrp(args, { cwd = tempFolder(), env = {}, input = "", nodeArgs = [] } = {}) {
  const child = spawn(process.execPath, [...nodeArgs, packagePath("dist/cli/main.js"), ...args], {
    cwd,
    env: { ...process.env, ...recordingEnvironment(), ...env },
  });
  const run = { child, stdout: "", stderr: "", ended: once(child, "close").then(([code]) => code) };
  child.stdout.setEncoding("utf8").on("data", (text) => (run.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (run.stderr += text));
  child.stdin.on("error", () => {}).end(input);
  const stop = (signal = "SIGTERM") => {
    child.kill(signal);
    return run.ended;
  };
  onCleanup(() => stop("SIGKILL"));
  return Object.assign(run, { stop });
}

/** Runs a command to its end. */
export async function runWsrp(args, options) {
  const run = spawnWsrp(args, options);
  return { code: await run.ended, stdout: run.stdout, stderr: run.stderr };
}

/** Starts a server, on a free port unless `--port` is given. Its `url` is the first that it prints to `printsTo`. */
export async function startWsrp(args, { printsTo = "stdout", ...options } = {}) {
  const run = spawnWsrp(args.includes("--port") ? args : [...args, "--port", "0"], options);
  const printed = () => /https?:\/\/[^\s/]+/.exec(run[printsTo])?.[0];
  await eventually(() => assert(printed() || run.child.exitCode !== null || run.child.signalCode), 60_000);
  if (!printed()) throw new Error(`wsrp ${args[0]} ended with ${await run.ended}: ${run.stderr}`);
  return Object.assign(run, { url: printed(), port: new URL(printed()).port });
}
