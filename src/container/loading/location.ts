// Where the files of one version of an application are.
import { existsSync, readdirSync, statSync } from "node:fs";
import { cp, mkdir, mkdtemp, readdir, realpath, rm } from "node:fs/promises";
import { hostname, tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { codeOf } from "../../user-error.js";
import { DeploymentError } from "../errors.js";
import type { ContainerLimits } from "../limits.js";
import { ARCHIVE_EXTENSION, unpackArchive } from "./archive.js";

export const DESCRIPTOR = "WEB-INF/portlet.xml";

export interface Location {
  name: string;
  /** The folder or archive, as the user named it. */
  origin: string;
  /** A real, absolute path. */
  root: string;
  /** Removes the files, if they are a private copy. */
  release(): Promise<void>;
}

export function applicationNameOf(path: string): string {
  return basename(resolve(path)).replace(ARCHIVE_EXTENSION, "");
}

function isInUse(folder: string, pid: number): boolean {
  try {
    // In a container, the process before this one had the same id.
    if (pid === process.pid) return statSync(folder).mtimeMs >= performance.timeOrigin - 60_000;
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== "ESRCH";
  }
}

/** Makes a private folder, and removes those that a killed process on this machine has left behind. */
async function makeWorkFolder(parent: string): Promise<string> {
  const prefix = `wsrp-application-${hostname()}-`;
  await mkdir(parent, { recursive: true, mode: 0o700 });
  for (const name of await readdir(parent)) {
    const pid = name.startsWith(prefix) ? /^(\d+)-\w{6}$/.exec(name.slice(prefix.length))?.[1] : undefined;
    // In a shared temporary folder it may be another user's, which is theirs to remove.
    if (pid && !isInUse(join(parent, name), Number(pid)))
      await rm(join(parent, name), { recursive: true, force: true }).catch(() => {});
  }
  return realpath(await mkdtemp(join(parent, `${prefix}${process.pid}-`)));
}

/** "Compress folder" puts the folder itself into the archive. */
function applicationIn(folder: string): string {
  if (existsSync(join(folder, DESCRIPTOR))) return folder;
  const inner = readdirSync(folder).filter((name) => existsSync(join(folder, name, DESCRIPTOR)));
  return inner.length === 1 ? join(folder, inner[0]!) : folder;
}

/** An archive is unpacked. A folder is used where it is, unless `copy` says that it may change under us. */
export async function locate(
  origin: string,
  options: { limits: ContainerLimits; cacheFolder?: string; copy?: boolean },
): Promise<Location> {
  const name = applicationNameOf(origin);
  const stats = statSync(origin, { throwIfNoEntry: false });
  if (!stats) throw new DeploymentError("there is no such folder or archive");
  if (!stats.isDirectory() && !ARCHIVE_EXTENSION.test(origin)) {
    throw new DeploymentError("expected an application's folder, or a .war or .zip file");
  }
  if (!name || /^\.|\p{Cc}/u.test(name)) throw new DeploymentError("an application's name cannot start with a dot");
  if (stats.isDirectory() && !options.copy)
    return { name, origin, root: await realpath(origin), release: async () => {} };

  const folder = await makeWorkFolder(options.cacheFolder ?? tmpdir());
  const release = (): Promise<void> => rm(folder, { recursive: true, force: true });
  try {
    if (stats.isDirectory()) await cp(await realpath(origin), folder, { recursive: true, verbatimSymlinks: true });
    else await unpackArchive(origin, folder, options.limits);
    return { name, origin, root: applicationIn(folder), release };
  } catch (error) {
    await release();
    throw error;
  }
}
