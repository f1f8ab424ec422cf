// The rules for HTTP cookies on the markup port.
import { flatCopy } from "../../src/text/flat-copy.js";
import { quoted } from "../../src/protocol/message-error.js";
import { portOf } from "../../src/protocol/operations.js";
import { CookieJar } from "../client/cookie-jar.js";
import type { Findings } from "./findings.js";
import { Memory } from "./memory.js";
import type { Offer } from "./offer.js";
import { userKeyOf, windowKeyOf, type SeenCall } from "./seen-call.js";

const KEEP_COOKIES =
  "Have the consumer keep every cookie of every reply for each user, and send them with that user's calls.";
const MOST_COOKIES = 20;

/** The names of the cookies that a reply set, and when. */
interface Given {
  names: string[];
  at: number;
}

/** `jar` holds what a required initCookie set. */
export function checkInitCookie(jar: CookieJar, markupPort: URL, findings: Findings): void {
  if (jar.headerFor(markupPort)) return;
  if (jar.isEmpty) {
    const advice = "Check that no proxy strips Set-Cookie, or stop requiring it.";
    return findings.warning("no-cookie", "initCookie is required but set no cookie", advice);
  }
  findings.error(
    "cookie-path",
    "the cookies from initCookie have a Path that leaves out the markup port",
    "Correct the Path, in the producer or in the proxy before it.",
  );
}

/** The cookies of a `Cookie` header, by name. Old clients separate them by commas, and quote their values. */
export function cookiesIn(header = ""): Map<string, string> {
  const pairs = header.split(/;|,\s(?=[^\s=]+=)/).flatMap((pair) => {
    const [, name, value] = /^([^=$][^=]*)=(.*)$/s.exec(pair.trim()) ?? [];
    return name ? [[name.trim(), value!.trim().replace(/^"(.*)"$/s, "$1")] as const] : [];
  });
  return new Map(pairs);
}

/** Whether the consumer sends back the cookies that it is given. */
export class CookieRules {
  /** What every initCookie so far has set. */
  #initial: Given | undefined;
  readonly #byWindow = new Memory<Given>();
  /** When each value was replaced by another. */
  readonly #replaced = new Memory<number>();
  readonly #everReturned = new Memory<boolean>();
  readonly #excused = new Memory<boolean>();

  constructor(
    private readonly offer: Offer,
    private readonly findings: Findings,
  ) {}

  /** Says that the consumer is right not to send this cookie. */
  excuse(name: string): void {
    this.#excused.set(name, true);
  }

  check(call: SeenCall): void {
    if (portOf(call.operation) !== "Markup") return;
    const sent = cookiesIn(call.requestHeaders.cookie);
    if (call.request.portletContext) this.#checkRequest(call, sent);
    const jar = new CookieJar();
    jar.receive(call.url, call.replyHeaders["set-cookie"]?.slice(0, MOST_COOKIES) ?? []);
    const given = cookiesIn(jar.headerFor(call.url));
    const names = [...given.keys()].filter((name) => name.length <= 100).map(flatCopy);
    for (const [name, value] of given) {
      if (sent.has(name)) this.#replaced.set(`${userKeyOf(call)}${name}=${sent.get(name)}`, call.answeredAt);
      this.#replaced.delete(`${userKeyOf(call)}${name}=${value}`);
    }
    if (call.operation !== "initCookie") {
      if (names.length) this.#byWindow.set(windowKeyOf(call), { names, at: call.answeredAt });
    } else if (call.response && sent.size === 0) {
      if (this.#isRequired) checkInitCookie(jar, call.url, this.findings);
      const { names: earlier = names, at = call.answeredAt } = this.#initial ?? {};
      this.#initial = { names: earlier.filter((name) => given.has(name)), at };
    }
  }

  get #isRequired(): boolean {
    return (this.offer.description?.requiresInitCookie ?? "none") !== "none";
  }

  #checkRequest(call: SeenCall, sent: Map<string, string>): void {
    const { operation, startedAt } = call;
    // A call that was already on its way could not know of the cookie.
    const lacking = (given: Given | undefined): string[] =>
      given && given.at < startedAt ? given.names.filter((name) => !sent.has(name) && !this.#excused.get(name)) : [];
    for (const [name, value] of sent) {
      this.#everReturned.set(operation + name, true);
      if ((this.#replaced.get(`${userKeyOf(call)}${name}=${value}`) ?? Infinity) >= startedAt) continue;
      const message = `the consumer still sends the old value of the cookie ${quoted(name)}, which the producer has replaced`;
      this.findings.warning("cookie-not-returned", message, KEEP_COOKIES);
    }
    if (this.#isRequired && !this.#initial && sent.size === 0) {
      return this.findings.error(
        "init-cookie-skipped",
        "the producer requires initCookie, and the consumer calls a portlet without that or any cookie",
        "Have the consumer read the service description again, and call initCookie first for each user.",
      );
    }
    const initial = lacking(this.#initial);
    for (const name of initial) {
      const message = `the consumer does not send back the cookie ${quoted(name)}, which initCookie set`;
      this.findings.error("cookie-not-returned", message, KEEP_COOKIES);
    }
    // A new visitor has no cookies either, so only a cookie that never comes back counts.
    for (const name of lacking(this.#byWindow.get(windowKeyOf(call)))) {
      if (initial.includes(name) || this.#everReturned.get(operation + name)) continue;
      this.findings.warning(
        "cookie-not-returned",
        `the producer set the cookie ${quoted(name)}, and the window's next call came without it`,
        `Nothing, if that was another visitor. ${KEEP_COOKIES} Some do so only if the producer requires initCookie.`,
      );
    }
  }
}
