import { createCipheriv, createDecipheriv, createHmac, timingSafeEqual } from "node:crypto";
import { ID_LENGTH, type PlacedWindow } from "../model/index.js";

const CIPHER = "aes-256-ctr";
const IV_BYTES = 16;

/** Signs and seals the parts of URLs that visitors must not alter or read, with a key that all instances share. */
export class Signer {
  readonly #sealingKey: Buffer;

  constructor(private readonly key: Buffer) {
    this.#sealingKey = this.#mac("sealing key");
  }

  /** A resource's URL holds only for the window, and the portlet in it, that wrote it. */
  resource({ key, settings }: PlacedWindow, segment: string): string {
    return this.#sign(`resource\n${key}\n${settings.producer}\n${settings.portlet}\n${segment}`);
  }

  actionToken(session: string): string {
    return this.#sign(`action\n${session}`);
  }

  /**
   * Encrypts an upstream URL, which may hold our registration handle. The IV is a MAC of the text, as in AES-SIV, so
   * one URL always looks the same and browsers can cache it.
   */
  seal(url: string): Buffer {
    const iv = this.#mac(`sealed\n${url}`).subarray(0, IV_BYTES);
    return Buffer.concat([iv, createCipheriv(CIPHER, this.#sealingKey, iv).update(url)]);
  }

  /** Only for bytes that a checked signature covers. */
  unseal(sealed: Buffer): string {
    const cipher = createDecipheriv(CIPHER, this.#sealingKey, sealed.subarray(0, IV_BYTES));
    return cipher.update(sealed.subarray(IV_BYTES)).toString();
  }

  #sign(text: string): string {
    return this.#mac(text).toString("base64url").slice(0, ID_LENGTH);
  }

  #mac(text: string): Buffer {
    return createHmac("sha256", this.key).update(text).digest();
  }
}

export function sameSignature(given: unknown, due: string): boolean {
  const bytes = Buffer.from(typeof given === "string" ? given : "");
  return bytes.length === due.length && timingSafeEqual(bytes, Buffer.from(due));
}
