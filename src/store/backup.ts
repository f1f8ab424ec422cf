// A backup is a SQLite file: a snapshot of the store. The key to stored credentials goes in a file beside it.
import { open, readFile, rm, writeFile } from "node:fs/promises";
import { existsSync } from "node:fs";
import { renameWithRetry } from "../rename.js";
import { codeOf, messageOf, UserError } from "../user-error.js";
import { isDamage } from "./failures.js";
import { secretKeyFile } from "./secret-key.js";
import { openSqlite } from "./sqlite-driver.js";
import { sqliteFile } from "./sqlite.js";

export const backupKeyFile = (backup: string): string => `${backup}.key`;

/** Writes a consistent snapshot while a server runs. It changes nothing in the store, and replaces no file. */
export async function backUp(data: string, target: string): Promise<{ withKey: boolean }> {
  if (!existsSync(sqliteFile(data)))
    throw new UserError(`${data} holds no store; give a server's data folder with --data`);
  if (existsSync(target)) throw new UserError(`${target} exists already; choose another name`);
  const draft = `${target}.${process.pid}.partial`;
  try {
    const handle = await open(draft, "wx", 0o600);
    try {
      const source = openSqlite(sqliteFile(data), { readonly: true });
      try {
        source.prepare("vacuum into ?").run(draft);
      } finally {
        source.close();
      }
      await handle.sync();
    } finally {
      await handle.close();
    }
    const withKey = existsSync(secretKeyFile(data));
    if (withKey)
      await writeFile(backupKeyFile(target), await readFile(secretKeyFile(data)), { mode: 0o600, flush: true });
    await renameWithRetry(draft, target);
    return { withKey };
  } catch (error) {
    if (isDamage(error)) throw new UserError(`the store in ${data} is damaged: ${messageOf(error)}`);
    throw new UserError(
      `cannot write ${target}: ${codeOf(error) === "ENOENT" ? "its folder does not exist" : messageOf(error)}`,
    );
  } finally {
    await rm(draft, { force: true });
  }
}
