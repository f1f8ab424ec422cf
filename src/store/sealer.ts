import { createCipheriv, createDecipheriv, randomBytes, scryptSync } from "node:crypto";
import { UserError } from "../user-error.js";
import type { SecretKey } from "./secret-key.js";

const PREFIX = "aes-256-gcm:";
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

function decrypt(bytes: Buffer, key: Buffer): string | undefined {
  try {
    const cipher = createDecipheriv("aes-256-gcm", key, bytes.subarray(0, NONCE_BYTES), { authTagLength: TAG_BYTES });
    cipher.setAuthTag(bytes.subarray(NONCE_BYTES, NONCE_BYTES + TAG_BYTES));
    return Buffer.concat([cipher.update(bytes.subarray(NONCE_BYTES + TAG_BYTES)), cipher.final()]).toString();
  } catch {
    return undefined;
  }
}

/**
 * Encrypts credentials before they are stored, with a key that is kept outside the database. White space around the
 * key is no part of it, since a key that comes from a file often brings that file's last newline.
 */
export class Sealer {
  readonly #secret: SecretKey;
  readonly #derived = new Map<string, Buffer>();

  constructor(secret: SecretKey) {
    this.#secret = secret;
  }

  #derive(secret: string): Buffer {
    const key = this.#derived.get(secret) ?? scryptSync(secret, "wsrp-portal stored credentials", 32);
    this.#derived.set(secret, key);
    return key;
  }

  seal(text: string): string {
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv("aes-256-gcm", this.#derive(this.#secret.readOrCreate().trim()), nonce);
    const body = Buffer.concat([cipher.update(text, "utf8"), cipher.final()]);
    return PREFIX + Buffer.concat([nonce, cipher.getAuthTag(), body]).toString("base64url");
  }

  open(sealed: string): string {
    const bytes = Buffer.from(sealed.slice(PREFIX.length), "base64url");
    const given = this.#secret.read();
    // Release 0.1 took the white space as part of the key, and what it sealed must still open.
    for (const secret of new Set([given.trim(), given, `${given.trim()}\n`])) {
      const text = decrypt(bytes, this.#derive(secret));
      if (text !== undefined) return text;
    }
    throw new UserError(
      `stored credentials were encrypted with another key; ${this.#secret.advice}, or enter them again`,
    );
  }
}
