// The cookies that portlets set. Only markup and resources of 2.0 have a field for them. After an action or an event,
// and in 1.0, they are set on the SOAP connection instead, where every consumer keeps cookies for each user.
import { createHash } from "node:crypto";
import type { HttpCall } from "../call.js";

type Header = readonly [name: string, value: string];

/** Stands for a deleted cookie, of which the consumer may still hold an older value that came in a message. */
const DELETED = "~";
/** With the rest of a request's headers, this stays under the 8 KB that many proxies allow. */
export const MOST_COOKIE_BYTES = 6000;

const encode = (text: string): string => Buffer.from(text).toString("hex");
const decode = (text: string): string => Buffer.from(text, "hex").toString();
const isCookie = ([name]: Header): boolean => name.toLowerCase() === "cookie";

export class PortletCookies {
  readonly #call: HttpCall;
  readonly #prefix: string;
  /** Values as they are on the connection, by the portlet's name for them. */
  readonly #held = new Map<string, string>();

  /** The names are each user's own, in case a consumer has one jar for all. */
  constructor(call: HttpCall, owner: string, userKey: string | undefined) {
    this.#call = call;
    this.#prefix = `wsrp-c${createHash("sha256")
      .update(JSON.stringify([owner, userKey]))
      .digest("hex")
      .slice(0, 12)}-`;
    for (const pair of call.request.headers.cookie?.split(/[;,]/) ?? []) {
      const [name = "", value = ""] = pair.trim().replaceAll('"', "").split("=");
      if (name.startsWith(this.#prefix)) this.#held.set(decode(name.slice(this.#prefix.length)), value);
    }
  }

  /** The browser's headers, with these cookies in the place of any of the same name. */
  addTo(headers: readonly Header[] | undefined): readonly Header[] | undefined {
    if (this.#held.size === 0) return headers;
    const given = (headers ?? []).filter(isCookie).flatMap(([, value]) => value.split(/; */));
    const pairs = [
      ...given.filter((pair) => !this.#held.has(pair.split("=", 1)[0]!)),
      ...[...this.#held].flatMap(([name, value]) =>
        value === DELETED ? [] : `${name}=${Buffer.from(value, "base64url").toString()}`,
      ),
    ];
    const others = (headers ?? []).filter((header) => !isCookie(header));
    return pairs.length ? [...others, ["cookie", pairs.join("; ")]] : others;
  }

  /** Takes the cookies from a portlet's headers. Returns the names of those for which there is no room. */
  keep(headers: readonly Header[], inMessage: boolean, secure: boolean): string[] {
    const refused: string[] = [];
    for (const [header, text] of headers) {
      const [, name, value = "", attributes = ""] = /^\s*([^=;\s]+)\s*=([^;]*)(.*)$/.exec(text) ?? [];
      if (header.toLowerCase() !== "set-cookie" || !name) continue;
      if (inMessage) {
        if (this.#held.delete(name)) this.#set(name, "", 0, secure);
        continue;
      }
      const seconds = lifeOf(attributes);
      const stored = seconds !== undefined && seconds <= 0 ? DELETED : Buffer.from(value.trim()).toString("base64url");
      if (this.#bytesWith(name, stored) > MOST_COOKIE_BYTES) refused.push(name);
      else {
        this.#held.set(name, stored);
        this.#set(name, stored, stored === DELETED ? undefined : seconds, secure);
      }
    }
    return refused;
  }

  #bytesWith(name: string, value: string): number {
    const all = [...new Map(this.#held).set(name, value)];
    return all.reduce((sum, [key, text]) => sum + this.#prefix.length + encode(key).length + text.length + 3, 0);
  }

  #set(name: string, value: string, seconds: number | undefined, secure: boolean): void {
    const attributes = `Path=/; HttpOnly${seconds === undefined ? "" : `; Max-Age=${seconds}`}${secure ? "; Secure" : ""}`;
    // A call that is past its deadline has been answered already.
    if (this.#call.response.headersSent) return;
    this.#call.response.appendHeader("set-cookie", `${this.#prefix}${encode(name)}=${value}; ${attributes}`);
  }
}

/** Seconds, or nothing for a cookie that lasts as long as the visit. */
function lifeOf(attributes: string): number | undefined {
  const maxAge = /;\s*max-age=(-?\d{1,10})/i.exec(attributes)?.[1];
  if (maxAge) return Number(maxAge);
  const expires = Date.parse(/;\s*expires=([^;]+)/i.exec(attributes)?.[1] ?? "");
  return Number.isNaN(expires) ? undefined : Math.ceil((expires - Date.now()) / 1000);
}
