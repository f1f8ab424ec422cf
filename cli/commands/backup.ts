import { existsSync } from "node:fs";
import type { Command } from "commander";
import { UserError } from "../../src/user-error.js";

interface Flags {
  data?: string;
  database?: string;
  replace?: boolean;
}

function locationOf({ data, database }: Flags): Flags {
  if (data || database) return { data, database };
  const { WSRP_DATA, WSRP_DATABASE } = process.env;
  if (WSRP_DATA || WSRP_DATABASE) return { data: WSRP_DATA || undefined, database: WSRP_DATABASE || undefined };
  throw new UserError("name the store, as in --data .wsrp/portal");
}

export function addBackupCommands(program: Command): void {
  program
    .command("backup")
    .summary("copy a SQLite store, while its server runs")
    .description("Writes a consistent copy of a SQLite store, while its server runs. For PostgreSQL, use pg_dump.")
    .argument("<file>", "the backup to write")
    .option("--data <dir>", "the server's data folder, such as .wsrp/portal")
    .action(async (file: string, flags: Flags) => {
      const { data } = locationOf(flags);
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
    .option("--data <dir>", "the data folder to restore to")
    .option("--database <url>", "a postgres:// URL to restore to")
    .option("--replace", "discard what the target holds")
    .action(async (file: string, flags: Flags) => {
      const location = locationOf(flags);
      const [{ restore }, { backupKeyFile }] = await Promise.all([
        import("../../src/store/restore.js"),
        import("../../src/store/backup.js"),
      ]);
      console.log(`Restored ${await restore(file, location, flags.replace ?? false)} rows.`);
      if (location.database && existsSync(backupKeyFile(file))) {
        console.log(`Set WSRP_SECRET_KEY to the text in ${backupKeyFile(file)} on every instance.`);
      }
    });
}
