import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { SoapFault } from "../../src/protocol/faults.js";
import type { ProducerSettings } from "../settings.js";
import type { Nonces } from "../state/nonces.js";
import { basicCredentials, clientCertificate } from "./credentials.js";
import { securityFault, timeOf, type SecurityHeader, type UsernameToken } from "./security-header.js";

type Settings = ProducerSettings["authentication"];
export type Account = Settings["consumers"][number];

export interface Identity {
  /** The consumer. */
  account: Account | undefined;
  /** The end user that an authenticated consumer vouches for. */
  userName: string | undefined;
}

export const NOBODY: Identity = { account: undefined, userName: undefined };

const sha256 = (text: string): Buffer => createHash("sha256").update(text).digest();
const isSame = (a: string, b: string): boolean => timingSafeEqual(sha256(a), sha256(b));
const wrongPassword = (): SoapFault => securityFault("FailedAuthentication", "the user name or password is wrong");

/** Finds out which consumer is calling. */
export class Authenticator {
  /** Whether callers must authenticate. */
  readonly required: boolean;
  readonly #settings: Settings;
  readonly #nonces: Nonces;
  readonly #now: () => number;

  constructor(settings: Settings, nonces: Nonces, now: () => number) {
    this.required = settings.consumers.length > 0;
    this.#settings = settings;
    this.#nonces = nonces;
    this.#now = now;
  }

  /** Whether a refusal should invite HTTP Basic, which some clients send only when challenged. */
  get offersBasic(): boolean {
    return this.#allows("basic") && this.#settings.consumers.some((account) => account.password);
  }

  /** The account that the client certificate or the Authorization header proves. */
  accountOfTransport(request: IncomingMessage): Account | undefined {
    const certificate = this.#allows("certificate") && clientCertificate(request, this.#now());
    const certified =
      certificate &&
      this.#settings.consumers.find(
        ({ certificateFingerprint, certificateName }) =>
          certificateFingerprint === certificate.fingerprint ||
          (certificateName !== undefined && certificateName === certificate.trustedName),
      );
    if (certified) return certified;
    const basic = this.#allows("basic") && basicCredentials(request);
    return basic ? this.#check(basic.name, basic.password, (password) => password) : undefined;
  }

  /** Throws for a token that is wrong. With no credentials at all, the caller is nobody. */
  async identify(request: IncomingMessage, security: SecurityHeader | undefined): Promise<Identity> {
    if (security?.expires && timeOf(security.expires) < this.#now() - this.#settings.clockSkewSeconds * 1000) {
      throw securityFault("MessageExpired", "the message has expired; check both clocks");
    }
    const account = this.accountOfTransport(request);
    const token = security?.token;
    if (!token) return { account, userName: undefined };
    if (token.password === undefined) return account ? { account, userName: token.name || undefined } : NOBODY;
    const holder = await this.#accountOfToken(token, token.password);
    if (account && account !== holder) {
      throw securityFault("FailedAuthentication", "the token and the connection name different consumers");
    }
    return { account: holder, userName: undefined };
  }

  #allows(method: Settings["methods"][number]): boolean {
    return this.#settings.methods.includes(method);
  }

  /** Does the same work for an unknown name, so that timing does not tell which names exist. */
  #check(name: string, given: string, expected: (password: string) => string): Account | undefined {
    const account = this.#settings.consumers.find((candidate) => candidate.name === name);
    return isSame(given, expected(account?.password ?? "")) && account?.password ? account : undefined;
  }

  async #accountOfToken(token: UsernameToken, given: string): Promise<Account> {
    if (!this.#allows(token.isDigest ? "digest" : "token")) {
      const kind = token.isDigest ? "a password digest" : "a password as text";
      throw securityFault("FailedAuthentication", `a UsernameToken with ${kind} is not accepted`);
    }
    const account = token.isDigest
      ? await this.#accountOfDigest(token, given.trim())
      : this.#check(token.name, given, (password) => password);
    if (!account) throw wrongPassword();
    return account;
  }

  async #accountOfDigest({ name, nonce, created }: UsernameToken, digest: string): Promise<Account | undefined> {
    if (!nonce?.length || !created) {
      throw securityFault("InvalidSecurityToken", "a password digest needs a Nonce and a Created time");
    }
    const skew = this.#settings.clockSkewSeconds * 1000;
    const time = timeOf(created);
    if (Math.abs(time - this.#now()) > skew) {
      throw securityFault("MessageExpired", "the token's Created time is too far from now; check both clocks");
    }
    const salt = Buffer.concat([nonce, Buffer.from(created)]);
    const account = this.#check(name, digest, (password) =>
      createHash("sha1").update(salt).update(password).digest("base64"),
    );
    // The whole salt is remembered, since bytes could be moved between its two parts without changing the digest.
    // It is kept for a second span too, in case the instances' own clocks differ.
    if (account && !(await this.#nonces.isFresh(salt, time + 2 * skew))) {
      throw securityFault("FailedAuthentication", "the token has been used before");
    }
    return account;
  }
}
