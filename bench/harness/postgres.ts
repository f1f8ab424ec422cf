import { execFileSync } from "node:child_process";
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import pg from "pg";
import { packagePath } from "../../src/package-files.js";
import { OTHER_CORE } from "./processes.js";

let server: string | undefined;
let databases = 0;

function startServer(): string {
  const folder = mkdtempSync(`${tmpdir()}/wsrp-bench-postgres-`);
  const postgres = (verb: string): string =>
    execFileSync("taskset", ["--cpu-list", OTHER_CORE, packagePath(".ci/postgres"), verb, folder], {
      encoding: "utf8",
      stdio: ["ignore", "pipe", "ignore"],
    }).trim();
  process.on("exit", () => postgres("stop"));
  return postgres("start");
}

/** The URL of an empty database, on a server that runs beside the load until the end. */
export async function newDatabase(): Promise<string> {
  const url = new URL((server ??= startServer()));
  const client = new pg.Client(server);
  await client.connect();
  url.pathname = `bench_${databases++}`;
  await client.query(`create database ${url.pathname.slice(1)}`).finally(() => client.end());
  return url.href;
}
