import { createHmac, timingSafeEqual } from "node:crypto";
import { ID_LENGTH, type PlacedWindow } from "../model/index.js";

/** Makes the signatures in URLs, with a key that all instances share. */
export class Signer {
  constructor(private readonly key: Buffer) {}

  /** A resource's URL holds only for the window, and the portlet in it, that wrote it. */
  resource({ key, settings }: PlacedWindow, segment: string): string {
    return this.#sign(`resource\n${key}\n${settings.producer}\n${settings.portlet}\n${segment}`);
  }

  actionToken(session: string): string {
    return this.#sign(`action\n${session}`);
  }

  #sign(text: string): string {
    return createHmac("sha256", this.key).update(text).digest("base64url").slice(0, ID_LENGTH);
  }
}

export function sameSignature(given: unknown, due: string): boolean {
  const bytes = Buffer.from(typeof given === "string" ? given : "");
  return bytes.length === due.length && timingSafeEqual(bytes, Buffer.from(due));
}
