import { createCipheriv, createDecipheriv, randomBytes, scryptSync } from "node:crypto";
import { existsSync, linkSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { codeOf, UserError } from "../user-error.js";

const PREFIX = "aes-256-gcm:";
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

export const secretKeyFile = (folder: string): string => join(folder, "secret.key");

/** The key in a data folder, made on first use. Linking makes it appear whole, and once. */
export function secretKeyIn(folder: string): string {
  const file = secretKeyFile(folder);
  if (!existsSync(file)) {
    const draft = `${file}.${process.pid}`;
    writeFileSync(draft, `${randomBytes(32).toString("base64url")}\n`, { mode: 0o600, flush: true });
    try {
      linkSync(draft, file);
    } catch (error) {
      if (codeOf(error) !== "EEXIST") throw error;
    } finally {
      rmSync(draft);
    }
  }
  return readFileSync(file, "utf8").trim();
}

/** Encrypts credentials before they are stored, with a key that is kept outside the database. */
export class Sealer {
  readonly #readSecret: () => string;
  #derived: Buffer | undefined;

  constructor(readSecret: () => string) {
    this.#readSecret = readSecret;
  }

  #key(): Buffer {
    return (this.#derived ??= scryptSync(this.#readSecret(), "wsrp-portal stored credentials", 32));
  }

  seal(text: string): string {
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv("aes-256-gcm", this.#key(), nonce);
    const body = Buffer.concat([cipher.update(text, "utf8"), cipher.final()]);
    return PREFIX + Buffer.concat([nonce, cipher.getAuthTag(), body]).toString("base64url");
  }

  open(sealed: string): string {
    const key = this.#key();
    const bytes = Buffer.from(sealed.slice(PREFIX.length), "base64url");
    try {
      const cipher = createDecipheriv("aes-256-gcm", key, bytes.subarray(0, NONCE_BYTES), { authTagLength: TAG_BYTES });
      cipher.setAuthTag(bytes.subarray(NONCE_BYTES, NONCE_BYTES + TAG_BYTES));
      return Buffer.concat([cipher.update(bytes.subarray(NONCE_BYTES + TAG_BYTES)), cipher.final()]).toString();
    } catch {
      throw new UserError(
        "stored credentials were encrypted with another key; set WSRP_SECRET_KEY to that key, or enter them again",
      );
    }
  }
}
