// Signed and encrypted calls, and SAML: whose keys are trusted, what each consumer must send, and how it is answered.
import { quoted } from "../../src/protocol/message-error.js";
import type { Envelope } from "../../src/protocol/soap/envelope.js";
import type { ParsedElement, XmlLimits } from "../../src/protocol/xml/parse.js";
import { SettingsError } from "../../src/settings/parse.js";
import { algorithmsOf, allowsOldAlgorithms, oldAlgorithmFault } from "../../src/ws-security/algorithms.js";
import { SecurityFault } from "../../src/ws-security/fault.js";
import { readPeerCertificates, type Certificate } from "../../src/ws-security/keys/certificate.js";
import { readKeyPair } from "../../src/ws-security/keys/key-pair.js";
import { openMessage, type OpenedMessage, type Trust } from "../../src/ws-security/open-message.js";
import { isEncrypted, partsOf, signsBody } from "../../src/ws-security/profiles.js";
import { secureMessage } from "../../src/ws-security/secure-message.js";
import type { Clock } from "../../src/ws-security/time.js";
import { kindOfAssertion, readAssertion, type Assertion } from "../../src/ws-security/tokens/read-assertion.js";
import type { Nonces } from "../state/nonces.js";
import type { Account, AuthenticationSettings } from "./settings.js";

export const CONSUMER = "authentication.consumers[]";
const SETTING_NAMES = {
  certificates: `${CONSUMER}.signingCertificate`,
  keyPair: "authentication.keyPair",
  algorithms: `${CONSUMER}.algorithmSuite`,
};

/** Whether the operator asked for this consumer's signatures and assertions to be read. */
export const usesMessageSecurity = (account: Account): boolean =>
  (account.profile ?? account.signingCertificate) !== undefined;

export interface Surroundings {
  baseFolder: string;
  publicUrl: string | undefined;
  limits: XmlLimits;
  nonces: Nonces;
  now: () => number;
}

/** What a message lacks of the profile, if anything. */
function shortfall(
  { profile, signingCertificate }: Account,
  message: OpenedMessage,
  namesUser: boolean,
): string | undefined {
  if (!profile) return undefined;
  const { token, protection } = partsOf(profile);
  const { assertion, signature, encryption } = message;
  if (assertion ? kindOfAssertion(assertion) !== token : namesUser && token !== "username")
    return "has another kind of token";
  if (protection === "signed-assertion" && assertion && !message.assertionSigner && !signature?.signer)
    return "has an unsigned assertion";
  if (!signsBody(protection)) return undefined;
  if (!signature || (signingCertificate && !signature.signer)) return "is not signed with the consumer's key";
  if (!isEncrypted(protection)) return undefined;
  if (!encryption) return "is not encrypted";
  if (signature.symmetric === (protection === "protected-wss11")) return undefined;
  return `is protected as in WS-Security ${signature.symmetric ? "1.1" : "1.0"}`;
}

export class MessageSecurity {
  /** Whether any setting asks for it. */
  readonly isOn: boolean;
  readonly #settings: AuthenticationSettings;
  readonly #surroundings: Surroundings;
  readonly #owners = new Map<Certificate, Account>();
  readonly #trust: Trust;

  /** Throws a `SettingsError` if a certificate or key cannot be used. */
  constructor(settings: AuthenticationSettings, surroundings: Surroundings) {
    const { consumers, keyPair } = settings;
    const { baseFolder, limits } = surroundings;
    this.isOn = keyPair !== undefined || consumers.some(usesMessageSecurity);
    this.#settings = settings;
    this.#surroundings = surroundings;
    for (const [index, account] of consumers.entries()) this.#addCertificates(account, index);
    this.#trust = {
      certificates: [...this.#owners.keys()],
      keyPair: keyPair && readKeyPair(keyPair, SETTING_NAMES.keyPair, baseFolder),
      allowsOldAlgorithms: consumers.some(({ algorithmSuite }) => allowsOldAlgorithms(algorithmSuite)),
      settingNames: SETTING_NAMES,
      limits,
    };
  }

  open(envelope: Envelope): OpenedMessage {
    return openMessage(envelope, this.#trust, this.#clock());
  }

  ownerOf(certificate: Certificate | undefined): Account | undefined {
    return certificate && this.#owners.get(certificate);
  }

  /** `namesUser` says that its UsernameToken is an end user's. */
  checkProfile(account: Account, message: OpenedMessage, namesUser: boolean): void {
    const problem = shortfall(account, message, namesUser);
    if (problem)
      throw new SecurityFault(
        "InvalidSecurity",
        `this consumer's profile is ${account.profile}, and the message ${problem}`,
      );
  }

  /** Throws if the message uses what is allowed only to others, or if any instance has seen it before. */
  async admit(account: Account | undefined, { oldAlgorithm, signature }: OpenedMessage): Promise<void> {
    if (oldAlgorithm && !allowsOldAlgorithms(account?.algorithmSuite))
      throw oldAlgorithmFault(oldAlgorithm, SETTING_NAMES.algorithms);
    if (signature) await this.#useOnce("message", signature.fingerprint, signature.expires);
  }

  /** An assertion that `isCredential` stands for the consumer as a password would, and so is good for one call. */
  async readAssertion(element: ParsedElement, account: Account, isCredential: boolean): Promise<Assertion> {
    const assertion = readAssertion(element, this.#clock());
    const foreign = assertion.audiences.find((audiences) => !audiences.some((audience) => this.#isOurs(audience)));
    if (foreign) {
      const advice = "if that is this producer, set authentication.audience";
      throw new SecurityFault(
        "InvalidSecurityToken",
        `the assertion is meant for ${quoted(foreign[0] ?? "")}; ${advice}`,
      );
    }
    if (isCredential || assertion.isForOneUse) {
      await this.#useOnce("assertion", Buffer.from(JSON.stringify([account.name, assertion.id])), assertion.expires);
    }
    return assertion;
  }

  /** A reply is protected as its request was, and with the same algorithms. */
  secureReply(xml: string, { signature, encryption, keyReference }: OpenedMessage): string {
    if (!signature) return xml;
    const { keyPair } = this.#trust;
    const algorithms = { hash: signature.hash, cipher: encryption?.cipher ?? algorithmsOf().cipher };
    const plan = { now: this.#surroundings.now(), timestamp: true, algorithms, keyReference };
    if (signature.symmetric && encryption) {
      return secureMessage(xml, { ...plan, symmetric: true, recipient: encryption.key, confirm: signature.values }).xml;
    }
    return keyPair ? secureMessage(xml, { ...plan, keyPair, recipient: encryption && signature.signer }).xml : xml;
  }

  #addCertificates(account: Account, index: number): void {
    if (account.signingCertificate === undefined) return;
    const setting = `authentication.consumers[${index}].signingCertificate`;
    for (const certificate of readPeerCertificates(
      account.signingCertificate,
      setting,
      this.#surroundings.baseFolder,
    )) {
      const [, other] =
        [...this.#owners].find(
          ([known, owner]) => owner !== account && known.publicKey.equals(certificate.publicKey),
        ) ?? [];
      if (other) throw new SettingsError(`${setting}: the consumer ${other.name} has the same key`);
      this.#owners.set(certificate, account);
    }
  }

  #clock(): Clock {
    return { now: this.#surroundings.now(), skewMs: this.#settings.clockSkewSeconds * 1000 };
  }

  /** The request's Host header is no guide, since whoever passes on another producer's assertion chooses it. */
  #isOurs(audience: string): boolean {
    const { publicUrl } = this.#surroundings;
    if (this.#settings.audience) return audience === this.#settings.audience;
    return publicUrl !== undefined && `${audience}/`.startsWith(`${publicUrl}/`);
  }

  /** It is remembered for a second span of skew, in case the instances' own clocks differ. */
  async #useOnce(what: string, value: Buffer, expires: number): Promise<void> {
    if (await this.#surroundings.nonces.isFresh(value, expires + 2 * this.#clock().skewMs)) return;
    throw new SecurityFault("FailedAuthentication", `the ${what} has been used before`);
  }
}
