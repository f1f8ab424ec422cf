// A producer that asks for no initCookie may still begin an HTTP session at a visitor's first call. Two windows that
// call at once then get two sessions, and the jar keeps one. So once a producer is seen to set a session cookie, a
// visitor's calls go one at a time until the jar has it.
import type { CookieGroup } from "./conversation.js";
import { within } from "./within.js";

/** JSESSIONID, PHPSESSID, ASP.NET_SessionId and their like. Other names count once two calls have raced to set them. */
const USUAL_NAME = /sess/i;
const MOST_NAMES = 10;
/** A portlet that hangs must not hold up the rest of a new visitor's page for longer than this. */
const LONGEST_WAIT_MS = 2000;

const nameOf = (cookie: string): string => cookie.split("=", 1)[0]!.trim();
const namesIn = (header: string | undefined): string[] => header?.split("; ").map(nameOf) ?? [];

/** What is known of one producer's session cookies. */
export class SessionCookies {
  readonly #names = new Set<string>();
  /** The portlets that were last seen to answer without beginning a session. Their calls never wait. */
  readonly #stateless = new Set<string>();

  /** Whether a call to this portlet is likely to begin a session. */
  mayBeginSession(portlet: string, group: CookieGroup, url: URL): boolean {
    if (this.#names.size === 0 || this.#stateless.has(portlet)) return false;
    const held = namesIn(group.jar.headerFor(url));
    return [...this.#names].some((name) => !held.includes(name));
  }

  /** Makes a call that may begin a session, after the visitor's other such calls. It waits half of its time at most. */
  async oneAtATime<T>(
    portlet: string,
    group: CookieGroup,
    url: URL,
    timeoutMs: number,
    call: () => Promise<T>,
  ): Promise<T> {
    const patientUntil = performance.now() + Math.min(LONGEST_WAIT_MS, timeoutMs / 2);
    while (group.firstCall && performance.now() < patientUntil && this.mayBeginSession(portlet, group, url)) {
      await within(group.firstCall, patientUntil - performance.now(), "the producer").catch(() => {});
    }
    if (group.firstCall || !this.mayBeginSession(portlet, group, url)) return call();
    const before = namesIn(group.jar.headerFor(url));
    const calling = call().finally(() => (group.firstCall = undefined));
    group.firstCall = calling;
    const response = await calling;
    const gained = namesIn(group.jar.headerFor(url)).filter((name) => !before.includes(name));
    if (!gained.some((name) => this.#names.has(name))) this.#stateless.add(portlet);
    return response;
  }

  /** Learns from a reply's Set-Cookie headers. `sent` is the request's Cookie header, and `held` what the jar has now. */
  observe(portlet: string, received: string[], sent: string | undefined, held: string | undefined): void {
    const [sentNames, heldNames] = [namesIn(sent), namesIn(held)];
    for (const cookie of received) {
      const name = nameOf(cookie);
      if (sentNames.includes(name)) continue;
      const replacesAnother = heldNames.includes(name) && !held!.split("; ").includes(cookie.split(";", 1)[0]!.trim());
      if ((replacesAnother || USUAL_NAME.test(name)) && this.#names.size < MOST_NAMES) this.#names.add(name);
      if (this.#names.has(name)) this.#stateless.delete(portlet);
    }
  }
}
