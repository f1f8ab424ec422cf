// Sealed values that stand in for cookies where a browser sends none: in sandboxed frames, and across sites.
import { createCipheriv, createDecipheriv, randomBytes } from "node:crypto";

const NONCE = 12;
const TAG = 16;

export class Tickets {
  readonly #key: Buffer;
  readonly #lifetimeMs: number;

  constructor(key: Buffer, lifetimeSeconds: number) {
    this.#key = key;
    this.#lifetimeMs = lifetimeSeconds * 1000;
  }

  /** Text that is fit for a path segment. It opens only for the same `purpose`. */
  issue(purpose: string, value: unknown): string {
    const nonce = randomBytes(NONCE);
    const cipher = createCipheriv("aes-256-gcm", this.#key, nonce).setAAD(Buffer.from(purpose));
    const sealed = Buffer.concat([cipher.update(JSON.stringify([Date.now(), value])), cipher.final()]);
    return Buffer.concat([nonce, cipher.getAuthTag(), sealed]).toString("base64url");
  }

  /** The value, or `undefined` for a ticket that was altered or has expired. */
  open<Value>(purpose: string, ticket: string): Value | undefined {
    // Decoding would pass over other characters, and a ticket is written back into pages as it came.
    if (!/^[\w-]+$/.test(ticket)) return undefined;
    const bytes = Buffer.from(ticket, "base64url");
    try {
      const decipher = createDecipheriv("aes-256-gcm", this.#key, bytes.subarray(0, NONCE), { authTagLength: TAG });
      decipher.setAAD(Buffer.from(purpose)).setAuthTag(bytes.subarray(NONCE, NONCE + TAG));
      const json = Buffer.concat([decipher.update(bytes.subarray(NONCE + TAG)), decipher.final()]).toString();
      const [issued, value] = JSON.parse(json) as [number, Value];
      return Date.now() - issued <= this.#lifetimeMs ? value : undefined;
    } catch {
      return undefined;
    }
  }
}
