import { createHash, randomBytes } from "node:crypto";

/** The length of a digest and of a random id: 132 bits, in base64url. */
export const ID_LENGTH = 22;

export function digest(text: string): string {
  return createHash("sha256").update(text).digest("base64url").slice(0, ID_LENGTH);
}

let pool = "";
let used = 0;

/** Drawn from a pool, since every view without a cookie needs one. */
export function randomId(): string {
  if (used + ID_LENGTH > pool.length) [pool, used] = [randomBytes(3072).toString("base64url"), 0];
  return pool.slice(used, (used += ID_LENGTH));
}
