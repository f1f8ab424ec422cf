import { SHORTEST_PASSWORD } from "./passwords.js";

/** Whether a password that is long enough is among the first that anyone would guess. The list loads on first use. */
export async function isCommonPassword(password: string): Promise<boolean> {
  if (password.length < SHORTEST_PASSWORD) return false;
  const { dictionary } = await import("@zxcvbn-ts/language-common");
  const folded = password.normalize("NFKC").toLowerCase().trim();
  // The list leaves out what only repeats a few characters.
  return /^(.{0,4})\1+$/su.test(folded) || dictionary["passwords-common"].includes(folded);
}
