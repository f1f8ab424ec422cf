import { createRequire } from "node:module";

/** A cookie as plain data. One that was deleted stays for a while, expired, so that a merge does not revive it. */
export interface StoredCookie {
  name: string;
  value: string;
  domain: string;
  path: string;
  subdomains?: boolean;
  secure?: boolean;
  expiresAt?: number;
  setAt: number;
}

type ToughCookie = typeof import("tough-cookie");
let loaded: ToughCookie | undefined;
/** Loaded only when the first cookie arrives, because its public suffix list is large. */
const tough = (): ToughCookie => (loaded ??= createRequire(import.meta.url)("tough-cookie") as ToughCookie);

const DELETION_KEPT_MS = 3_600_000;
const LONGEST_LIFE_MS = 400 * 86_400_000;

function mayShareWith(domain: string, host: string): boolean {
  const { domainMatch, getPublicSuffix } = tough();
  return (
    domainMatch(host, domain) === true &&
    Boolean(getPublicSuffix(domain, { ignoreError: true, allowSpecialUseDomain: true }))
  );
}

function parseCookie(header: string, url: URL, now: number): StoredCookie | undefined {
  const parsed = tough().Cookie.parse(header);
  // A cookie with a control character would make every later Cookie header invalid.
  if (!parsed || /[^\t -~\x80-\xff]/.test(parsed.key + parsed.value)) return undefined;
  // tough-cookie throws on a Domain that is not shaped like a host name, so such a Domain is ignored.
  const domain = /^[\w.-]+$/.test(parsed.domain ?? "") && parsed.cdomain();
  // A producer behind a balancer often names a domain that we do not know it by. Its cookie then goes back to it alone.
  const subdomains = domain && mayShareWith(domain, url.hostname);
  const expiry = parsed.expiryTime(new Date(now)) ?? Infinity;
  return {
    name: parsed.key,
    value: parsed.value,
    domain: subdomains ? domain : url.hostname,
    path: parsed.path?.startsWith("/") ? parsed.path : tough().defaultPath(url.pathname),
    subdomains: subdomains || undefined,
    // Behind a proxy that ends TLS, a Secure cookie arrives over plain HTTP. It must go back, or the session is lost.
    secure: (parsed.secure && url.protocol === "https:") || undefined,
    expiresAt: expiry === Infinity ? undefined : Math.max(0, Math.min(expiry, now + LONGEST_LIFE_MS)),
    setAt: now,
  };
}

const isLive = (cookie: StoredCookie, now: number): boolean => cookie.expiresAt === undefined || cookie.expiresAt > now;

function goesTo({ domain, subdomains, path, secure }: StoredCookie, url: URL): boolean {
  const { hostname, pathname } = url;
  if (secure && url.protocol !== "https:") return false;
  if (hostname !== domain && !(subdomains && hostname.endsWith(`.${domain}`))) return false;
  return pathname.startsWith(path) && (path.endsWith("/") || (pathname[path.length] ?? "/") === "/");
}

/** Many servers set the same cookie on every reply, perhaps with a later expiry. That is not worth saving each time. */
function differsEnough(old: StoredCookie | undefined, fresh: StoredCookie, now: number): boolean {
  if (!old || !isLive(old, now)) return isLive(fresh, now);
  if (old.value !== fresh.value || old.secure !== fresh.secure || old.subdomains !== fresh.subdomains) return true;
  if (old.expiresAt === undefined || fresh.expiresAt === undefined) return old.expiresAt !== fresh.expiresAt;
  return Math.abs(fresh.expiresAt - old.expiresAt) > (fresh.expiresAt - now) / 10;
}

/**
 * The cookies that a producer has set for one user. Pass the same jar to each of that user's calls. It survives
 * `JSON.stringify`, and the constructor takes the parsed result back.
 *
 * @example
 * const cookies = new CookieJar();
 * await client.initCookie({ registrationContext }, { cookies });
 * await client.getMarkup(request, { cookies });
 */
export class CookieJar {
  /** @internal Called when the jar's content has changed. */
  onChange: (() => void) | undefined;
  /** @internal The most cookies that are kept. The oldest go first. */
  limit = 100;
  #cookies: StoredCookie[];

  constructor(cookies: readonly StoredCookie[] = []) {
    this.#cookies = [...cookies];
  }

  /** @internal */
  get isEmpty(): boolean {
    return this.#cookies.length === 0;
  }

  /** The `Cookie` header for a request. */
  headerFor(url: URL): string | undefined {
    if (this.#cookies.length === 0) return undefined;
    const now = Date.now();
    const due = this.#cookies.filter((cookie) => isLive(cookie, now) && goesTo(cookie, url));
    if (due.length > 1) due.sort((a, b) => b.path.length - a.path.length);
    return due.map(({ name, value }) => `${name}=${value}`).join("; ") || undefined;
  }

  /** Takes in the `Set-Cookie` headers of a reply. */
  receive(url: URL, headers: string | readonly string[]): void {
    const now = Date.now();
    let changed = false;
    for (const header of typeof headers === "string" ? [headers] : headers) {
      const cookie = parseCookie(header, url, now);
      const old = cookie && this.#like(cookie);
      if (!cookie || !differsEnough(old, cookie, now)) continue;
      // Two changes within a millisecond must still merge in their order.
      this.#put(old, { ...cookie, setAt: Math.max(now, (old?.setAt ?? 0) + 1) });
      changed = true;
    }
    if (!changed) return;
    this.#prune(now);
    this.onChange?.();
  }

  /** @internal Takes in another copy of this jar. Of each cookie, the one set last stays. */
  merge(cookies: readonly StoredCookie[]): void {
    for (const cookie of cookies) {
      const old = this.#like(cookie);
      if (!old || old.setAt < cookie.setAt) this.#put(old, cookie);
    }
    this.#prune(Date.now());
  }

  toJSON(): StoredCookie[] {
    return [...this.#cookies];
  }

  #like({ name, domain, path }: StoredCookie): StoredCookie | undefined {
    return this.#cookies.find((other) => other.name === name && other.domain === domain && other.path === path);
  }

  #put(old: StoredCookie | undefined, cookie: StoredCookie): void {
    this.#cookies[old ? this.#cookies.indexOf(old) : this.#cookies.length] = cookie;
  }

  #prune(now: number): void {
    const kept = this.#cookies.filter((cookie) => isLive(cookie, now) || cookie.setAt > now - DELETION_KEPT_MS);
    const worth = (cookie: StoredCookie): number => (isLive(cookie, now) ? cookie.setAt : 0);
    const surplus = new Set(
      kept.toSorted((a, b) => worth(a) - worth(b)).slice(0, Math.max(0, kept.length - this.limit)),
    );
    this.#cookies = kept.filter((cookie) => !surplus.has(cookie));
  }
}

/** One Cookie header. Where the producer has set a cookie that the browser also has, the browser's says who the user is now. */
export function joinCookies(fromBrowser: string | undefined, fromJar: string | undefined): string | undefined {
  if (!fromBrowser || !fromJar) return fromBrowser ?? fromJar;
  const nameOf = (pair: string): string => pair.slice(0, pair.indexOf("="));
  const forwarded = new Set(fromBrowser.split("; ").map(nameOf));
  return [fromBrowser, ...fromJar.split("; ").filter((pair) => !forwarded.has(nameOf(pair)))].join("; ");
}
