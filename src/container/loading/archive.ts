// Unpacks a .war or .zip, all of it or nothing.
import { createWriteStream } from "node:fs";
import { mkdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { promisify } from "node:util";
import { crc32 } from "node:zlib";
import type { Entry, Options, ZipFile } from "yauzl";
import { codeOf, messageOf } from "../../user-error.js";
import { DeploymentError } from "../errors.js";
import type { ContainerLimits } from "../limits.js";

type Limits = Pick<ContainerLimits, "archiveBytes" | "archiveEntries">;

export const ARCHIVE_EXTENSION = /\.(war|zip)$/i;

const isSymbolicLink = (entry: Entry): boolean => ((entry.externalFileAttributes >>> 16) & 0o170000) === 0o120000;

/** yauzl itself refuses a name that is absolute or has `..` in it, and data that is longer than its entry says. */
async function listEntries(zip: ZipFile, limits: Limits): Promise<Entry[]> {
  if (zip.entryCount > limits.archiveEntries) {
    throw new Error(`it has more than ${limits.archiveEntries} entries (limits.archiveEntries)`);
  }
  const entries: Entry[] = [];
  await new Promise((resolve, reject) => {
    zip.on("error", reject).on("end", resolve);
    zip.on("entry", (entry: Entry) => {
      entries.push(entry);
      zip.readEntry();
    });
    zip.readEntry();
  });
  if (entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0) > limits.archiveBytes) {
    throw new Error(`it unpacks to more than ${limits.archiveBytes} bytes (limits.archiveBytes)`);
  }
  const link = entries.find(isSymbolicLink);
  if (link) throw new Error(`the entry ${link.fileName} is a symbolic link`);
  return entries;
}

/** yauzl does not compare an entry's content with its checksum. */
function checkingCrc(entry: Entry): (chunks: AsyncIterable<Buffer>) => AsyncIterable<Buffer> {
  return async function* (chunks) {
    let sum = 0;
    for await (const chunk of chunks) {
      sum = crc32(chunk, sum);
      yield chunk;
    }
    if (sum !== entry.crc32) throw new Error(`the entry ${entry.fileName} is damaged: its CRC does not match`);
  };
}

function explain(error: unknown): string {
  if (codeOf(error) === "EEXIST") return "two of its entries have the same name";
  return messageOf(error)
    .replace(/^(invalid relative|absolute) path: (.*)/s, "the entry $2 leads out of the application")
    .replace(/^end of central directory.*/is, "it is not a zip file, or is cut short");
}

/** The caller removes `target` if this rejects. */
export async function unpackArchive(archive: string, target: string, limits: Limits): Promise<void> {
  const { default: yauzl } = await import("yauzl");
  let zip: ZipFile | undefined;
  try {
    zip = await promisify<string, Options, ZipFile>(yauzl.open)(archive, { lazyEntries: true, autoClose: false });
    const open = promisify<Entry, Readable>(zip.openReadStream.bind(zip));
    for (const entry of await listEntries(zip, limits)) {
      const path = join(target, entry.fileName);
      const isFolder = entry.fileName.endsWith("/");
      await mkdir(isFolder ? path : dirname(path), { recursive: true });
      if (!isFolder) await pipeline(await open(entry), checkingCrc(entry), createWriteStream(path, { flags: "wx" }));
    }
  } catch (error) {
    throw new DeploymentError(`the archive is refused: ${explain(error)}`);
  } finally {
    zip?.close();
  }
}
