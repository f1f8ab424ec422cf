// Where the files of one version of an application are.
import { existsSync, readdirSync, statSync } from "node:fs";
import { cp, realpath } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { DeploymentError } from "../errors.js";
import type { ContainerLimits } from "../limits.js";
import { ARCHIVE_EXTENSION, unpackArchive } from "./archive.js";
import { makeWorkFolder, nameAfterPackages, removeWorkFolder } from "./work-folder.js";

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

  let folder = await makeWorkFolder(options.cacheFolder ?? tmpdir());
  const release = (): Promise<void> => removeWorkFolder(folder);
  try {
    if (stats.isDirectory()) await cp(await realpath(origin), folder, { recursive: true, verbatimSymlinks: true });
    else await unpackArchive(origin, folder, options.limits);
    folder = await nameAfterPackages(folder);
    return { name, origin, root: applicationIn(folder), release };
  } catch (error) {
    await release();
    throw error;
  }
}
