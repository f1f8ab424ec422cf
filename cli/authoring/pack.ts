import { createWriteStream, realpathSync, statSync } from "node:fs";
import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import yazl from "yazl";
import { ARCHIVE_EXTENSION } from "../../src/container/loading/archive.js";
import { applicationNameOf } from "../../src/container/loading/location.js";
import { renameWithRetry } from "../../src/rename.js";
import { UserError } from "../../src/user-error.js";
import { examine, type ExamineOptions } from "./examine.js";
import { packedFiles } from "./packed-files.js";

async function writeArchive(root: string, files: string[], path: string): Promise<void> {
  const zip = new yazl.ZipFile();
  const output = zip.outputStream as Readable;
  zip.on("error", (error: Error) => output.destroy(error));
  for (const file of files) zip.addFile(join(root, file), file);
  zip.end();
  await pipeline(output, createWriteStream(path));
}

/** The archive appears whole, and only once it has been checked: a producer may be watching its folder. */
export async function pack(
  folder: string,
  options: ExamineOptions & { output?: string },
): Promise<{ archive: string; files: number; warnings: string[] }> {
  const archive = options.output ?? `${applicationNameOf(folder)}.war`;
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new UserError(`${folder}: there is no such folder`);
  if (!ARCHIVE_EXTENSION.test(archive)) throw new UserError(`--output: expected a name that ends in .war or .zip`);
  const checks = { ...options, runnable: true, label: folder };
  // First where it is, so that a wrong folder is not read through.
  await examine(folder, checks);
  const root = realpathSync(folder);
  const files = packedFiles(root).filter((file) => join(root, file) !== resolve(archive));
  await mkdir(dirname(archive), { recursive: true });
  const staging = await mkdtemp(join(dirname(archive), ".wsrp-pack-"));
  try {
    const staged = join(staging, basename(archive));
    await writeArchive(root, files, staged);
    const { definition } = await examine(staged, { ...checks, label: `${folder}, once packed` });
    await renameWithRetry(staged, archive);
    return { archive, files: files.length, warnings: [...definition.warnings, ...definition.cautions] };
  } finally {
    await rm(staging, { recursive: true, force: true, maxRetries: 5 });
  }
}
