import { rename } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf } from "./user-error.js";

const PAUSES_MS = [10, 20, 50, 100, 200, 400, 800, 1600];

/** On Windows a rename fails while a virus scanner or an indexer has the file open, as they do just after a write. */
export async function renameWithRetry(from: string, to: string, platform = process.platform): Promise<void> {
  for (const pause of platform === "win32" ? PAUSES_MS : []) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!["EPERM", "EACCES", "EBUSY"].includes(codeOf(error) ?? "")) throw error;
      await sleep(pause);
    }
  }
  await rename(from, to);
}
