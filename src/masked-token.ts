// A secret that is the same in every compressed reply can be guessed from the replies' lengths, by anyone who can get
// their own text into them (BREACH). So a token is written with a new random pad each time.
import { randomBytes, timingSafeEqual } from "node:crypto";

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

function combine(pad: string, text: string): string {
  let combined = "";
  for (let i = 0; i < text.length; i++) combined += DIGITS[DIGITS.indexOf(pad[i]!) ^ DIGITS.indexOf(text[i]!)];
  return combined;
}

/** `token` is in base64url, and so is the result, at twice the length. */
export function maskToken(token: string): string {
  const pad = randomBytes(token.length).toString("base64url").slice(0, token.length);
  return pad + combine(pad, token);
}

/** Whether `given` is the token, with a mask or without. It takes as long wherever the two differ. */
export function isToken(given: unknown, token: string): boolean {
  if (typeof given !== "string" || !/^[\w-]+$/.test(given)) return false;
  const { length } = token;
  const plain = given.length === 2 * length ? combine(given.slice(0, length), given.slice(length)) : given;
  return plain.length === length && timingSafeEqual(Buffer.from(plain), Buffer.from(token));
}
