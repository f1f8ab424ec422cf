// The operator's own ways to know an end user: by password, by cookie or by binary token.
import type { IncomingMessage } from "node:http";
import type { ParsedElement } from "../../src/protocol/xml/parse.js";
import { bytesOf } from "../../src/ws-security/elements.js";
import { SecurityFault } from "../../src/ws-security/fault.js";
import type { UsernameToken } from "../../src/ws-security/tokens/username.js";
import { wrongPassword } from "./accounts.js";
import { loadFunction } from "./operator-function.js";
import type { EndUser, PasswordCheck, UserIdentifier } from "./options.js";
import type { PassedOver } from "./passed-over.js";
import type { Account, AuthenticationSettings } from "./settings.js";

/** The cookies of WebSphere, SiteMinder and Cognos. */
const SINGLE_SIGN_ON = /\b(LtpaToken2?|SMSESSION|cam_passport)=/;

/** The first of a name wins, as browsers send the most specific first. A value may hold `=`, as LTPA's does. */
function cookiesIn(header: string): Record<string, string> {
  const pairs = header.split(/;|,(?=\s*[\w.-]+=)/).flatMap((pair): [string, string][] => {
    const equals = pair.indexOf("=");
    const value = pair.slice(equals + 1).trim();
    return equals > 0 ? [[pair.slice(0, equals).trim(), value.replace(/^"(.*)"$/, "$1")]] : [];
  });
  return Object.fromEntries(pairs.reverse());
}

/** The function may be plain JavaScript, and an answer that we misread must not let anyone in. */
function toUser(answer: unknown, setting: string): EndUser | undefined {
  if (!answer) return undefined;
  const { name, roles = [], attributes = {} } = answer as EndUser;
  const isText = (value: unknown): boolean => typeof value === "string";
  if (name && isText(name) && Array.isArray(roles) && [...roles, ...Object.values(attributes)].every(isText))
    return answer as EndUser;
  throw new TypeError(
    `authentication.${setting} must return nothing, or { name, roles?, attributes? } with text values`,
  );
}

export class EndUsers {
  readonly #checkPassword: PasswordCheck | undefined;
  readonly #identifyUser: UserIdentifier | undefined;
  readonly #passedOver: PassedOver;

  private constructor(
    checkPassword: PasswordCheck | undefined,
    identifyUser: UserIdentifier | undefined,
    passedOver: PassedOver,
  ) {
    this.#checkPassword = checkPassword;
    this.#identifyUser = identifyUser;
    this.#passedOver = passedOver;
  }

  static async load(settings: AuthenticationSettings, baseFolder: string, passedOver: PassedOver): Promise<EndUsers> {
    return new EndUsers(
      await loadFunction(settings.checkPassword, "authentication.checkPassword", baseFolder),
      await loadFunction(settings.identifyUser, "authentication.identifyUser", baseFolder),
      passedOver,
    );
  }

  /** Whether the operator has given a function. The name in a call's user context is then not believed. */
  get areChecked(): boolean {
    return this.#checkPassword !== undefined || this.#identifyUser !== undefined;
  }

  /** Throws if the password is wrong. */
  async byPassword(
    { name, isDigest }: UsernameToken,
    password: string,
    account: Account | undefined,
  ): Promise<EndUser | undefined> {
    if (!this.#checkPassword) {
      this.#passedOver.note(account ? "an end user's password" : "a UsernameToken", account);
      return undefined;
    }
    if (isDigest)
      throw new SecurityFault("UnsupportedSecurityToken", "an end user's password must come as text, not as a digest");
    const answer = await this.#checkPassword({ name, password, consumer: account?.name });
    const user = toUser(answer === true ? { name } : answer, "checkPassword");
    if (!user) throw wrongPassword();
    return user;
  }

  async byCookieOrToken(
    request: IncomingMessage,
    tokens: ParsedElement[],
    account: Account | undefined,
  ): Promise<EndUser | undefined> {
    const { cookie = "" } = request.headers;
    if (!this.#identifyUser) {
      if (tokens.length) this.#passedOver.note("a binary token", account);
      this.noteCookies(request, account);
      return undefined;
    }
    if (!cookie && tokens.length === 0) return undefined;
    const binaryTokens = tokens.map((token) => ({
      valueType: token.attribute("ValueType") ?? "",
      value: bytesOf(token),
    }));
    return toUser(
      await this.#identifyUser({ cookies: cookiesIn(cookie), binaryTokens, consumer: account?.name }),
      "identifyUser",
    );
  }

  noteCookies({ headers: { cookie } }: IncomingMessage, account: Account | undefined): void {
    const name = cookie && SINGLE_SIGN_ON.exec(cookie)?.[1];
    if (name) this.#passedOver.note("a single sign-on cookie", account, name);
  }
}
