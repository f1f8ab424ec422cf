// The private folders that archives are unpacked to.
import { createHash, randomBytes } from "node:crypto";
import { statSync } from "node:fs";
import { mkdir, mkdtemp, readdir, readFile, realpath, rm } from "node:fs/promises";
import { hostname } from "node:os";
import { dirname, join, relative } from "node:path";
import { renameWithRetry } from "../../rename.js";
import { codeOf } from "../../user-error.js";

const PREFIX = `wsrp-application-${hostname()}-`;
const SALT = randomBytes(16);
const taken = new Set<string>();

function isInUse(folder: string, pid: number): boolean {
  try {
    // In a container, the process before this one had the same id.
    if (pid === process.pid) return statSync(folder).mtimeMs >= performance.timeOrigin - 60_000;
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== "ESRCH";
  }
}

/** Also removes the folders that a killed process on this machine has left behind. */
export async function makeWorkFolder(parent: string): Promise<string> {
  await mkdir(parent, { recursive: true, mode: 0o700 });
  for (const name of await readdir(parent)) {
    const pid = name.startsWith(PREFIX) ? /^(\d+)-\w+$/.exec(name.slice(PREFIX.length))?.[1] : undefined;
    // In a shared temporary folder it may be another user's, which is theirs to remove.
    if (pid && !isInUse(join(parent, name), Number(pid))) await removeWorkFolder(join(parent, name)).catch(() => {});
  }
  return realpath(await mkdtemp(join(parent, `${PREFIX}${process.pid}-`)));
}

/**
 * Node remembers for ever how it resolved each path, and each package.json and addon. So a folder is named after all
 * that those depend on: versions with the same packages take turns at the same few paths and add nothing to Node's
 * caches, and other packages never meet what was remembered. Returns the new path.
 */
export async function nameAfterPackages(folder: string): Promise<string> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const files = entries
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)));
  const hash = createHash("sha256").update(SALT);
  for (const file of files.filter((path) => path.includes("node_modules")).sort()) {
    hash.update(`${file}\0`);
    if (/package\.json$|\.node$/.test(file)) hash.update(await readFile(join(folder, file)));
  }
  const stem = join(dirname(folder), `${PREFIX}${process.pid}-${hash.digest("hex").slice(0, 16)}`);
  let turn = 0;
  while (taken.has(stem + turn)) turn++;
  taken.add(stem + turn);
  await renameWithRetry(folder, stem + turn);
  return stem + turn;
}

export async function removeWorkFolder(folder: string): Promise<void> {
  await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  taken.delete(folder);
}
