// Paths that must not lead out of an application.
import { realpathSync, statSync } from "node:fs";
import { join, sep } from "node:path";

/** The absolute path for one that starts at `root`, or `undefined` if it leads out. */
export function pathWithin(root: string, path: string): string | undefined {
  const full = join(root, path);
  return !path.includes("\0") && (full === root || full.startsWith(root + sep)) ? full : undefined;
}

/** As `pathWithin`, but only for a regular file that exists. */
export function fileWithin(root: string, path: string): string | undefined {
  const full = pathWithin(root, path);
  try {
    return full && statSync(full).isFile() ? realpathSync(full) : undefined;
  } catch {
    return undefined;
  }
}
