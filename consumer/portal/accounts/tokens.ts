// Random secrets, and the digests under which they are stored.
import { hash, randomBytes, timingSafeEqual } from "node:crypto";

export const newToken = (): string => randomBytes(32).toString("base64url");

export const digestOf = (text: string): string => hash("sha256", text, "base64url");

export function sameToken(given: string, expected: string): boolean {
  return timingSafeEqual(hash("sha256", given, "buffer"), hash("sha256", expected, "buffer"));
}
