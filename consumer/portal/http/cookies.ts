// The portal's own cookies.
import type { IncomingMessage, ServerResponse } from "node:http";

/** The response that sets a cookie, with the portal's path prefix and whether the browser came by HTTPS. */
interface CookieScope {
  response: ServerResponse;
  prefix: string;
  secure: boolean;
}

/** A cookie that ends with the browser's session, and that no script can read. */
export class Cookie {
  readonly #name: string;
  readonly #pattern: RegExp;

  constructor(name: string) {
    this.#name = name;
    this.#pattern = new RegExp(`(?:^|;\\s*)${name}=([\\w.-]+)(?:;|$)`);
  }

  read({ headers: { cookie } }: IncomingMessage): string | undefined {
    return cookie === undefined ? undefined : this.#pattern.exec(cookie)?.[1];
  }

  /** An empty value removes it. */
  write({ response, prefix, secure }: CookieScope, value: string): void {
    const attributes = `Path=${prefix || "/"}; HttpOnly; SameSite=Lax${secure ? "; Secure" : ""}`;
    response.appendHeader("set-cookie", `${this.#name}=${value}; ${attributes}${value ? "" : "; Max-Age=0"}`);
  }
}

/** The cookies that say who the visitor is, as a header. Those of other applications on the host are left out. */
export function visitorCookies({ headers: { cookie = "" } }: IncomingMessage): string {
  return cookie
    .split(/; */)
    .filter((pair) => /^[^=]*wsrp/i.test(pair))
    .join("; ");
}
