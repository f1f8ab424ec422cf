// WS-Security on a consumer's calls to one producer: what each request carries, and what its reply must prove.
import { MessageError } from "../../../src/protocol/message-error.js";
import { portOf, type Operation } from "../../../src/protocol/operations.js";
import type { Envelope } from "../../../src/protocol/soap/envelope.js";
import { readFault } from "../../../src/protocol/soap/fault.js";
import type { XmlLimits } from "../../../src/protocol/xml/parse.js";
import { algorithmsOf, allowsOldAlgorithms, type Algorithms } from "../../../src/ws-security/algorithms.js";
import { SecurityFault } from "../../../src/ws-security/fault.js";
import { readPeerCertificates, type Certificate } from "../../../src/ws-security/keys/certificate.js";
import { readKeyPair, type KeyPair } from "../../../src/ws-security/keys/key-pair.js";
import { WSSE } from "../../../src/ws-security/names.js";
import { openMessage, type OpenedMessage } from "../../../src/ws-security/open-message.js";
import { isEncrypted, partsOf, signsBody, type Protection, type TokenKind } from "../../../src/ws-security/profiles.js";
import { secureMessage, unsignedHeader, type SecuredMessage } from "../../../src/ws-security/secure-message.js";
import type { Token } from "../../../src/ws-security/tokens/token.js";
import { writeUsernameToken } from "../../../src/ws-security/tokens/username.js";
import { DEFAULT_ISSUER, writeAssertion } from "../../../src/ws-security/tokens/write-assertion.js";
import { CallError } from "../call-error.js";
import { profileIn, type WsSecuritySettings } from "./settings.js";

const CLOCK_SKEW_MS = 300_000;
const SETTING_NAMES = {
  certificates: "wsSecurity.producerCertificate",
  keyPair: "wsSecurity.signature",
  algorithms: "wsSecurity.algorithmSuite",
};

/** Gives a reply as it was signed, or throws. */
export type OpenReply = (envelope: Envelope, limits: XmlLimits) => Envelope;

export interface SecuredRequest {
  xml: string;
  /** Absent where replies are taken as they come. */
  openReply?: OpenReply;
}

/** A reply that does not prove what the profile asks. */
export class UnprovenReply extends MessageError {
  constructor(reason: string) {
    super("invalid", reason);
  }
}

export class WsSecurity {
  readonly #settings: WsSecuritySettings;
  readonly #token: TokenKind;
  readonly #protection: Protection;
  readonly #algorithms: Algorithms;
  readonly #keyPair: KeyPair | undefined;
  readonly #producerCertificates: Certificate[];
  #warn: ((message: string) => void) | undefined;

  /** Throws a `SettingsError` if a certificate or key cannot be used. `warn` is called once at most. */
  constructor(settings: WsSecuritySettings, baseFolder: string, warn?: (message: string) => void) {
    this.#warn = warn;
    const { signature, producerCertificate } = settings;
    this.#settings = settings;
    ({ token: this.#token, protection: this.#protection } = partsOf(profileIn(settings)));
    this.#algorithms = algorithmsOf(settings.algorithmSuite);
    this.#keyPair = signature && readKeyPair(signature, SETTING_NAMES.keyPair, baseFolder);
    this.#producerCertificates = producerCertificate
      ? readPeerCertificates(producerCertificate, SETTING_NAMES.certificates, baseFolder)
      : [];
  }

  /** Whether a request's whole text is needed, for its signature. */
  get signsBody(): boolean {
    return signsBody(this.#protection);
  }

  /** `write` gives the request's envelope, with this content in its header. */
  secure(operation: Operation, userName: string | undefined, write: (header?: string) => string): SecuredRequest {
    const { timestamp, keyReference, markupOnly } = this.#settings;
    if (markupOnly && portOf(operation) !== "Markup") return { xml: write() };
    const now = Date.now();
    const token = this.#tokenFor(userName, now);
    if (!signsBody(this.#protection)) return { xml: write(unsignedHeader({ now, timestamp, token })) };
    const request = secureMessage(write(), {
      now,
      timestamp,
      token,
      keyReference,
      algorithms: this.#algorithms,
      keyPair: this.#keyPair,
      recipient: isEncrypted(this.#protection) ? this.#recipient(now) : undefined,
      symmetric: this.#protection === "protected-wss11",
    });
    if (this.#producerCertificates.length === 0)
      return { xml: request.xml, openReply: (envelope) => this.#passOver(envelope) };
    return { xml: request.xml, openReply: (envelope, limits) => this.#openReply(envelope, limits, request) };
  }

  #tokenFor(userName: string | undefined, now: number): Token | undefined {
    const { username, endUser, password, profile, issuer = DEFAULT_ISSUER, audience } = this.#settings;
    // A profile is there to name the user, unless its token is the portal's own name and password.
    const namesUser = endUser || (profile !== undefined && password === undefined);
    const user = (namesUser && userName) || username;
    if (!user) return undefined;
    if (this.#token === "username") return writeUsernameToken(user, this.#settings, now);
    const signer =
      this.#protection === "signed-assertion" ? { keyPair: this.#keyPair!, hash: this.#algorithms.hash } : undefined;
    return writeAssertion(this.#token, { user, issuer, audience, now }, signer);
  }

  #recipient(now: number): Certificate {
    const valid = this.#producerCertificates.find((certificate) => certificate.isValidAt(now));
    if (!valid) throw new CallError("unavailable", `${SETTING_NAMES.certificates} has expired, or is not valid yet`);
    return valid;
  }

  #passOver(envelope: Envelope): Envelope {
    if (this.#warn && envelope.header?.child("Security", WSSE)?.child("Signature")) {
      this.#warn(
        `a reply came with a signature, which was passed over; to check it, set ${SETTING_NAMES.certificates}`,
      );
      this.#warn = undefined;
    }
    return envelope;
  }

  #openReply(envelope: Envelope, limits: XmlLimits, request: SecuredMessage): Envelope {
    // Producers do not secure their faults, and cannot when it is the request's security that they refuse.
    if (readFault(envelope.payload)) return envelope;
    const trust = {
      certificates: this.#producerCertificates,
      keyPair: this.#keyPair,
      sessionKey: this.#protection === "protected-wss11" ? request.sessionKey : undefined,
      allowsOldAlgorithms: allowsOldAlgorithms(this.#settings.algorithmSuite),
      settingNames: SETTING_NAMES,
      limits,
    };
    let reply: OpenedMessage;
    try {
      reply = openMessage(envelope, trust, { now: Date.now(), skewMs: CLOCK_SKEW_MS });
    } catch (error) {
      throw error instanceof SecurityFault ? new UnprovenReply(error.reason) : error;
    }
    this.#checkProtection(reply, request);
    return { ...envelope, payload: reply.payload };
  }

  #checkProtection({ signature, encryption, confirmed }: OpenedMessage, request: SecuredMessage): void {
    const isSymmetric = this.#protection === "protected-wss11";
    // A session key proves the producer only if we chose it. Anyone can wrap one of their own for us.
    if (!signature || !(signature.signer || isSymmetric)) {
      throw new UnprovenReply(`it is not signed by the key of ${SETTING_NAMES.certificates}`);
    }
    if (isEncrypted(this.#protection) && !encryption) throw new UnprovenReply("it is not encrypted");
    const isConfirmed = (value: Buffer): boolean => confirmed.some((one) => one.equals(value));
    if ((isSymmetric || confirmed.length > 0) && !request.signatureValues.every(isConfirmed)) {
      throw new UnprovenReply("it does not confirm the signature of its request");
    }
  }
}
