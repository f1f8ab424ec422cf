// One server to a data folder. The lock is SQLite's own, on an empty file: the operating system frees it when the
// process ends in any way, and it holds between containers that share a volume, where process ids mean nothing.
import { readFileSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf, UserError } from "../user-error.js";
import { openSqlite } from "./sqlite-driver.js";

/** Who keeps data in a store. */
export type StoreUser = "producer" | "portal" | "middleware";

export const STORE_USER_NAMES: Record<StoreUser, string> = {
  producer: "a producer",
  portal: "a portal",
  middleware: "an application with remotePortlets()",
};

interface Holder {
  kind: StoreUser;
  pid: number;
  host: string;
  since: string;
}

/** A supervisor may start the new server a moment before the old one has gone. */
const WAIT_MS = 2000;

const holderFile = (folder: string): string => join(folder, "server.json");

/** The server that has the folder, or had it last. */
export function lastServerOf(folder: string): Holder | undefined {
  try {
    const holder = JSON.parse(readFileSync(holderFile(folder), "utf8")) as Holder;
    return Object.hasOwn(STORE_USER_NAMES, holder.kind) ? holder : undefined;
  } catch {
    return undefined;
  }
}

function describeHolder(folder: string): string {
  const holder = lastServerOf(folder);
  if (!holder) return "another server";
  return `${STORE_USER_NAMES[holder.kind]} (process ${holder.pid} on ${holder.host}, since ${holder.since})`;
}

/** Locks a folder that exists, and returns the function that frees it. `advice` ends the message of a refusal. */
export async function lockFolder(folder: string, advice: string): Promise<() => void> {
  const path = join(folder, "server.lock");
  try {
    // Only a new file is opened here: closing any descriptor of a file drops the locks that this process has on it.
    writeFileSync(path, "", { flag: "wx", mode: 0o600 });
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
  }
  const file = openSqlite(path, { timeout: 0 });
  for (const deadline = Date.now() + WAIT_MS; ; await sleep(50)) {
    try {
      file.exec("pragma journal_mode = memory; begin immediate");
      return () => void file.close();
    } catch (error) {
      const busy = codeOf(error) === "SQLITE_BUSY";
      if (busy && Date.now() < deadline) continue;
      file.close();
      throw busy ? new UserError(`it is in use by ${describeHolder(folder)}; ${advice}`) : error;
    }
  }
}

/** Locks the folder for a server, and leaves a note by which a second one can name it. */
export async function lockFolderFor(kind: StoreUser, folder: string): Promise<() => void> {
  const unlock = await lockFolder(folder, "stop that, or use another folder. Several instances need PostgreSQL");
  const holder: Holder = { kind, pid: process.pid, host: hostname(), since: new Date().toISOString() };
  try {
    writeFileSync(holderFile(folder), `${JSON.stringify(holder)}\n`, { mode: 0o600 });
  } catch {
    // A server whose disk is full can still show what it has.
  }
  return unlock;
}
