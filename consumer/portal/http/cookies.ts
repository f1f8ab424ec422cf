// Reads the browser's cookies.
import type { IncomingMessage } from "node:http";
import type { ColorScheme } from "../theme/settings.js";

export const COLOR_SCHEME_COOKIE = "portal_theme";
const COLOR_SCHEME = new RegExp(`(?:^|; *)${COLOR_SCHEME_COOKIE}=(auto|light|dark)(?:;|$)`);

export function chosenColorScheme({ headers: { cookie } }: IncomingMessage): ColorScheme | undefined {
  return cookie ? (COLOR_SCHEME.exec(cookie)?.[1] as ColorScheme | undefined) : undefined;
}

/** The cookies that say who the visitor is, as a header. Other applications on the host have theirs left out. */
export function visitorCookies({ headers: { cookie = "" } }: IncomingMessage): string {
  return cookie
    .split(/; */)
    .filter((pair) => /^[^=]*wsrp/i.test(pair))
    .join("; ");
}
