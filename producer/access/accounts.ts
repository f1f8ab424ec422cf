import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { SecurityFault } from "../../src/ws-security/fault.js";
import { timeOf } from "../../src/ws-security/time.js";
import type { UsernameToken } from "../../src/ws-security/tokens/username.js";
import type { Nonces } from "../state/nonces.js";
import type { Attempts } from "./attempts.js";
import { basicCredentials, clientCertificate } from "./credentials.js";
import type { Account, AuthenticationSettings as Settings } from "./settings.js";

const sha256 = (text: string): Buffer => createHash("sha256").update(text).digest();
const isSame = (a: string, b: string): boolean => timingSafeEqual(sha256(a), sha256(b));

export const wrongPassword = (): SecurityFault =>
  new SecurityFault("FailedAuthentication", "the user name or password is wrong");

/** The consumers that the operator lists, and their passwords and TLS certificates. */
export class Accounts {
  readonly attempts: Attempts;
  readonly #settings: Settings;
  readonly #nonces: Nonces;
  readonly #now: () => number;

  constructor(settings: Settings, nonces: Nonces, attempts: Attempts, now: () => number) {
    this.attempts = attempts;
    this.#settings = settings;
    this.#nonces = nonces;
    this.#now = now;
  }

  /** Whether a refusal should invite HTTP Basic, which some clients send only when challenged. */
  get offersBasic(): boolean {
    return this.#allows("basic") && this.#settings.consumers.some((account) => account.password);
  }

  named(name: string): Account | undefined {
    return this.#settings.consumers.find((candidate) => candidate.name === name);
  }

  /** The account that the client certificate or the Authorization header proves. */
  ofTransport(request: IncomingMessage): Account | undefined {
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
    return basic ? this.#check(request, basic.name, basic.password, (password) => password) : undefined;
  }

  /** The account that a token with this password proves. Throws if there is none. */
  async ofToken(request: IncomingMessage, token: UsernameToken, given: string): Promise<Account> {
    if (!this.#allows(token.isDigest ? "digest" : "token")) {
      const kind = token.isDigest ? "a password digest" : "a password as text";
      throw new SecurityFault("FailedAuthentication", `a UsernameToken with ${kind} is not accepted`);
    }
    const account = token.isDigest
      ? await this.#ofDigest(request, token, given.trim())
      : this.#check(request, token.name, given, (password) => password);
    if (!account) throw wrongPassword();
    return account;
  }

  #allows(method: Settings["methods"][number]): boolean {
    return this.#settings.methods.includes(method);
  }

  /** Does the same work for an unknown name, so that timing does not tell which names exist. */
  #check(
    request: IncomingMessage,
    name: string,
    given: string,
    expected: (password: string) => string,
  ): Account | undefined {
    const account = this.named(name);
    return this.attempts.guard(request, name, () =>
      isSame(given, expected(account?.password ?? "")) && account?.password ? account : undefined,
    );
  }

  async #ofDigest(
    request: IncomingMessage,
    { name, nonce, created }: UsernameToken,
    digest: string,
  ): Promise<Account | undefined> {
    if (!nonce?.length || !created) {
      throw new SecurityFault("InvalidSecurityToken", "a password digest needs a Nonce and a Created time");
    }
    const skew = this.#settings.clockSkewSeconds * 1000;
    const time = timeOf(created);
    if (Math.abs(time - this.#now()) > skew) {
      throw new SecurityFault("MessageExpired", "the token's Created time is too far from now; check both clocks");
    }
    const salt = Buffer.concat([nonce, Buffer.from(created)]);
    const account = this.#check(request, name, digest, (password) =>
      createHash("sha1").update(salt).update(password).digest("base64"),
    );
    // The whole salt is remembered, since bytes could be moved between its two parts without changing the digest.
    // It is kept for a second span too, in case the instances' own clocks differ.
    if (account && !(await this.#nonces.isFresh(salt, time + 2 * skew))) {
      throw new SecurityFault("FailedAuthentication", "the token has been used before");
    }
    return account;
  }
}
