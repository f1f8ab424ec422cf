import { existsSync } from "node:fs";
import type { Command } from "commander";
import type { StoreLocation } from "../../src/store/store.js";
import { UserError } from "../../src/user-error.js";
import type { StoreFlags } from "../config/flags.js";

interface Flags extends StoreFlags {
  replace?: boolean;
}

async function locationOf(flags: Flags): Promise<StoreLocation> {
  return (await import("../config/load.js")).loadStoreLocation(flags);
}

export function addBackupCommands(program: Command): void {
  program
    .command("backup")
    .summary("copy a SQLite store, while its server runs")
    .description("Writes a consistent copy of a SQLite store, while its server runs. For PostgreSQL, use pg_dump.")
    .argument("<file>", "the backup to write")
    .option("--config <file>", "the server's settings, if they name its store")
    .option("--data <dir>", "the server's data folder, such as .wsrp/portal")
    .action(async (file: string, flags: Flags) => {
      const { data } = await locationOf(flags);
      if (!data) throw new UserError("this command copies a SQLite store; back PostgreSQL up with pg_dump");
      const { backUp, backupKeyFile } = await import("../../src/store/backup.js");
      const { withKey } = await backUp(data, file);
      console.log(`Wrote ${file}.`);
      if (withKey)
        console.log(`Wrote ${backupKeyFile(file)}, the key to the stored credentials. Keep it apart from the backup.`);
    });

  program
    .command("restore")
    .summary("load a backup into SQLite or PostgreSQL")
    .description("Loads a backup into SQLite or PostgreSQL, whole or not at all.")
    .argument("<file>", 'a file from "wsrp backup"')
    .option("--config <file>", "the server's settings, if they name its store")
    .option("--data <dir>", "the data folder to restore to")
    .option("--database <url>", "a postgres:// URL to restore to")
    .option("--replace", "replace what the target holds, after setting it aside")
    .action(async (file: string, flags: Flags) => {
      const location = await locationOf(flags);
      const [{ restore }, { backupKeyFile }] = await Promise.all([
        import("../../src/store/restore.js"),
        import("../../src/store/backup.js"),
      ]);
      const { rows, setAside } = await restore(file, location, flags.replace ?? false);
      console.log(`Restored ${rows} ${rows === 1 ? "row" : "rows"}.`);
      if (setAside) console.log(`What the store held before is in ${setAside}.`);
      if (location.database && existsSync(backupKeyFile(file))) {
        console.log(`Set WSRP_SECRET_KEY to the text in ${backupKeyFile(file)} on every instance.`);
      }
    });
}
