// Where the key to stored credentials comes from: a setting, or a file in the data folder.
import { randomBytes } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decodeText } from "../text/decode.js";
import { codeOf, UserError } from "../user-error.js";

export interface SecretKey {
  /** Throws when there is none. */
  read(): string;
  /** Makes one first, where that is possible. */
  readOrCreate(): string;
  /** How to put the right key in place. */
  advice: string;
}

const newKey = (): string => randomBytes(32).toString("base64url");

export const secretKeyFile = (folder: string): string => join(folder, "secret.key");

function keyInFile(file: string): SecretKey {
  const advice = `put the right key back in ${file} or in WSRP_SECRET_KEY`;
  const read = (): string => {
    const key = existsSync(file) ? decodeText(readFileSync(file)).trim() : "";
    if (key) return key;
    throw new UserError(
      `the key to the stored credentials is missing; ${advice} (a backup has it as NAME.key), or enter them again`,
    );
  };
  const readOrCreate = (): string => {
    // A crash between creating the file and writing it leaves it empty.
    if (existsSync(file) && !decodeText(readFileSync(file)).trim()) rmSync(file);
    try {
      writeFileSync(file, `${newKey()}\n`, { flag: "wx", mode: 0o600, flush: true });
    } catch (error) {
      if (codeOf(error) !== "EEXIST") throw error;
    }
    return read();
  };
  return { read, readOrCreate, advice };
}

export function secretKeyOf(location: { secretKey?: string; data?: string; database?: string }): SecretKey {
  const { secretKey, data, database } = location;
  if (!secretKey && data !== undefined) return keyInFile(secretKeyFile(data));
  const key = secretKey || (database ? undefined : newKey());
  const read = (): string => {
    if (key) return key;
    throw new UserError("storing credentials in PostgreSQL needs a key: set WSRP_SECRET_KEY, alike on every instance");
  };
  return { read, readOrCreate: read, advice: "set WSRP_SECRET_KEY to that key" };
}
