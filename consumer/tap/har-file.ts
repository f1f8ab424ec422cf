// A HAR file that is whole at any time: each entry is written over the closing brackets, and ends with them again.
import { fstatSync, ftruncateSync, writeSync } from "node:fs";
import type { Entry } from "har-format";
import { packageVersion } from "../../src/package-files.js";

const NOTICE = "Passwords, tokens, cookies and handles are masked. Markup, form values and users' names are not.";
const END = "\n]}}\n";

/** Returns the position of the closing brackets. */
function writeAt(descriptor: number, position: number, text: string): number {
  const bytes = Buffer.from(text + END);
  for (let done = 0; done < bytes.length;)
    done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
  return position + bytes.length - END.length;
}

/** Makes an empty file a record with no entries. */
export function startHar(descriptor: number): void {
  if (!fstatSync(descriptor).isFile()) throw new Error("it is not an ordinary file");
  const log = { version: "1.2", creator: { name: "wsrp tap", version: packageVersion }, comment: NOTICE, entries: [] };
  writeAt(descriptor, 0, JSON.stringify({ log }).slice(0, -"]}}".length));
}

export class HarFile {
  #position: number;
  #separator = "\n";

  /** The file is as `startHar` left it. */
  constructor(private readonly descriptor: number) {
    this.#position = fstatSync(descriptor).size - END.length;
  }

  add(entry: Entry): void {
    try {
      this.#position = writeAt(this.descriptor, this.#position, this.#separator + JSON.stringify(entry));
      this.#separator = ",\n";
    } catch (error) {
      // On a full disk, the entries so far are still worth having.
      ftruncateSync(this.descriptor, this.#position + END.length);
      writeAt(this.descriptor, this.#position, "");
      throw error;
    }
  }
}
