import type { IncomingMessage } from "node:http";

/** The browser's cookies of these names, as a header. It is how single sign-on reaches a producer that is to have it. */
export function forwardedCookies({ headers }: IncomingMessage, names: readonly string[]): string | undefined {
  if (names.length === 0 || headers.cookie === undefined) return undefined;
  const pairs = headers.cookie.split(/; */).filter((pair) => names.some((name) => pair.startsWith(`${name}=`)));
  return pairs.join("; ") || undefined;
}
