// Changes are found by polling. `fs.watch` misses them on network shares and in containers' mounted volumes, which is
// where a deploy folder that several instances share will be.
import { createHash } from "node:crypto";
import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";

/** Runs `check` again and again, never two at once. The result stops it, and resolves when the last run has ended. */
export function poll(
  intervalMs: number,
  check: () => Promise<void>,
  report: (error: unknown) => void,
): () => Promise<void> {
  let running: Promise<void> | undefined;
  const timer = setInterval(() => {
    running ??= check()
      .catch(report)
      .finally(() => (running = undefined));
  }, intervalMs).unref();
  return async () => {
    clearInterval(timer);
    await running;
  };
}

/** Changes when the file does, or anything in the folder. Dot files and what is inside `node_modules` do not count. */
export async function fingerprint(path: string): Promise<string> {
  const hash = createHash("sha1");
  const visit = async (file: string, enter: boolean): Promise<void> => {
    // A file that has just gone is a change like any other.
    const stats = await stat(file).catch(() => undefined);
    if (!stats?.isDirectory() || !enter)
      return void hash.update(`${file}:${stats?.ino}:${stats?.size}:${stats?.mtimeMs}\n`);
    for (const entry of await readdir(file, { withFileTypes: true }).catch(() => [])) {
      if (entry.name.startsWith(".")) continue;
      await visit(join(file, entry.name), entry.isDirectory() && entry.name !== "node_modules");
    }
  };
  await visit(path, true);
  return hash.digest("hex");
}
