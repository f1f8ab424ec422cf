// The cookies of the sign-in screens. Each ends with the browser's session, and no script can read it.
import type { IncomingMessage } from "node:http";
import type { Viewer } from "../viewer.js";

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
  write({ response, prefix, secure }: Viewer, value: string): void {
    const attributes = `Path=${prefix || "/"}; HttpOnly; SameSite=Lax${secure ? "; Secure" : ""}`;
    response.appendHeader("set-cookie", `${this.#name}=${value}; ${attributes}${value ? "" : "; Max-Age=0"}`);
  }
}
