// The folder that `wsrp new` writes to.
import { readdirSync, statSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { applicationNameOf } from "../../src/container/loading/location.js";
import { UserError } from "../../src/user-error.js";

export function checkTarget(folder: string): string {
  if (applicationNameOf(folder).startsWith(".")) throw new UserError("an application's name cannot start with a dot");
  const stats = statSync(folder, { throwIfNoEntry: false });
  if (!stats || (stats.isDirectory() && readdirSync(folder).every((name) => name.startsWith(".")))) return folder;
  throw new UserError(`${folder} is there already, and is not an empty folder`);
}

export async function writeNewFiles(folder: string, files: Record<string, string>): Promise<void> {
  for (const [path, content] of Object.entries(files)) {
    await mkdir(dirname(join(folder, path)), { recursive: true });
    await writeFile(join(folder, path), content, { flag: "wx" });
  }
}

export function nextStep(folder: string): string {
  return `See it with: wsrp dev ${/^[\w./-]+$/.test(folder) ? folder : JSON.stringify(folder)}`;
}
