// Decrypts and verifies a received message. What it returns of a signed message is only what the signature covers.
import type { Envelope } from "../protocol/soap/envelope.js";
import type { ParsedElement, XmlLimits } from "../protocol/xml/parse.js";
import { oldAlgorithmFault, type Cipher, type Hash } from "./algorithms.js";
import { atMostOne, isNamed, optionalChild, unbrokenText } from "./elements.js";
import { SecurityFault } from "./fault.js";
import type { Certificate } from "./keys/certificate.js";
import type { KeyPair } from "./keys/key-pair.js";
import { MessageParts } from "./message-parts.js";
import { DSIG, WSSE, WSSE_11, WSU, XENC } from "./names.js";
import { checkPeriod, LIFETIME_MS, timeOf, type Clock } from "./time.js";
import { checkKeyTransport, cipherOf, decryptXml, unwrapKey, type SessionKey } from "./xml-security/encryption.js";
import { checkNamesSessionKey, readCertificateName, type KeyReference } from "./xml-security/key-names.js";
import {
  checkHmac,
  coveredElements,
  findSigner,
  readSignature,
  usesOldHash,
  type Signature,
} from "./xml-security/verify.js";

const MOST_SIGNATURES = 2;
const MOST_ENCRYPTED_PARTS = 8;

/** Whom and what the reader of a message believes. */
export interface Trust {
  certificates: Certificate[];
  keyPair: KeyPair | undefined;
  /** For a reply in WS-Security 1.1: the key of its request. */
  sessionKey?: SessionKey;
  allowsOldAlgorithms: boolean;
  /** What the operator calls these, for refusals. */
  settingNames: { certificates: string; keyPair: string; algorithms: string };
  limits: XmlLimits;
}

export interface MessageSignature {
  /** Absent if only the session key signed, which proves that the message is whole but not whose it is. */
  signer: Certificate | undefined;
  /** Whether the session key signed, as in WS-Security 1.1. */
  symmetric: boolean;
  hash: Hash;
  values: Buffer[];
  /** What was signed, which is the same in a replay however that is dressed. */
  fingerprint: Buffer;
  /** When the message stops being accepted, by its sender's clock. */
  expires: number;
}

export interface OpenedMessage {
  payload: ParsedElement;
  usernameToken: ParsedElement | undefined;
  assertion: ParsedElement | undefined;
  binaryTokens: ParsedElement[];
  /** The values of SignatureConfirmation. */
  confirmed: Buffer[];
  /** If there is one, it covers the Body, the timestamp, the assertion, the UsernameToken and the confirmations. */
  signature: MessageSignature | undefined;
  /** Who signed the assertion, in a message that is not signed itself. */
  assertionSigner: Certificate | undefined;
  /** If the Body was encrypted. */
  encryption: { cipher: Cipher; key: SessionKey } | undefined;
  /** How the sender names certificates. */
  keyReference: KeyReference;
  /** The name of one that the message uses. */
  oldAlgorithm: string | undefined;
}

const unsigned = (part: string): SecurityFault =>
  new SecurityFault("InvalidSecurity", `the signature does not cover the ${part}`);

class Opening {
  readonly #parts: MessageParts;
  readonly #trust: Trust;
  readonly #clock: Clock;
  readonly #signatures = new Map<ParsedElement, { signature: Signature; candidates: Certificate[] }>();
  #key: SessionKey | undefined;
  #keyReference: KeyReference | undefined;
  #oldAlgorithm: string | undefined;

  constructor(envelope: Envelope, trust: Trust, clock: Clock) {
    this.#parts = new MessageParts(envelope.root);
    this.#trust = trust;
    this.#clock = clock;
    this.#key = trust.sessionKey;
    if (
      envelope.attachments?.length &&
      this.#parts.entriesNamed("Signature", DSIG).length + this.#parts.encryptedData.length
    ) {
      throw unsigned("attachments");
    }
  }

  open(): OpenedMessage {
    const parts = this.#parts;
    // All that can be judged without decrypting comes first, since only these refusals may say why.
    const encryptedKey = this.#readEncryptedKey();
    const cipher = this.#readCiphers(encryptedKey);
    for (const element of parts.entriesNamed("Signature", DSIG).slice(0, MOST_SIGNATURES)) this.#readSignature(element);
    const signature =
      encryptedKey || parts.encryptedData.length ? this.#decryptAndVerify(encryptedKey) : this.#verify();

    const usernameToken = atMostOne(parts.entriesNamed("UsernameToken", WSSE));
    const username = optionalChild(usernameToken, "Username", WSSE);
    if (username) unbrokenText(username);
    const expires = this.#checkTime(signature !== undefined, usernameToken);
    const assertionSigner = signature ? undefined : this.#verifyAssertion();
    return {
      payload: parts.payload,
      usernameToken,
      assertion: parts.assertion,
      binaryTokens: parts.entriesNamed("BinarySecurityToken", WSSE).filter((token) => !isCertificateToken(token)),
      confirmed: parts
        .entriesNamed("SignatureConfirmation", WSSE_11)
        .map((one) => Buffer.from(one.attribute("Value") ?? "", "base64")),
      signature: signature && { ...signature, expires },
      assertionSigner,
      encryption: cipher && { cipher, key: this.#key! },
      keyReference: this.#keyReference ?? "direct",
      oldAlgorithm: this.#oldAlgorithm,
    };
  }

  #noteOld(name: string): void {
    if (!this.#trust.allowsOldAlgorithms) throw oldAlgorithmFault(name, this.#trust.settingNames.algorithms);
    this.#oldAlgorithm ??= name;
  }

  #readEncryptedKey(): ParsedElement | undefined {
    const { keyPair, settingNames } = this.#trust;
    const parts = this.#parts;
    const inline = parts.encryptedData.flatMap(
      (data) => data.child("KeyInfo", DSIG)?.child("EncryptedKey", XENC) ?? [],
    );
    const element = atMostOne([...parts.entriesNamed("EncryptedKey", XENC), ...inline]);
    if (!element) return undefined;
    // Anyone can wrap a new key for us, so a reply is proven only by the key of its request.
    if (this.#key) throw new SecurityFault("InvalidSecurity", "the reply does not use the key of its request");
    checkKeyTransport(element);
    const name = readCertificateName(element.child("KeyInfo", DSIG), parts.find);
    if (!keyPair || !name.matches(keyPair.certificate)) {
      const problem = keyPair
        ? `for another certificate than that of ${settingNames.keyPair}`
        : `and ${settingNames.keyPair} is not set`;
      throw new SecurityFault("SecurityTokenUnavailable", `the message is encrypted ${problem}`);
    }
    this.#keyReference = name.style;
    return element;
  }

  /** Returns the Body's. */
  #readCiphers(encryptedKey: ParsedElement | undefined): Cipher | undefined {
    const { encryptedData, payload, find } = this.#parts;
    if (encryptedData.length > MOST_ENCRYPTED_PARTS)
      throw new SecurityFault("InvalidSecurity", "too many parts are encrypted");
    for (const data of encryptedData) {
      checkNamesSessionKey(data.child("KeyInfo", DSIG), find);
      if (!encryptedKey && !this.#key)
        throw new SecurityFault("SecurityTokenUnavailable", "the message has no EncryptedKey");
      if (cipherOf(data).isOld) this.#noteOld("CBC");
    }
    return encryptedData.includes(payload) ? cipherOf(payload) : undefined;
  }

  #readSignature(element: ParsedElement): { signature: Signature; candidates: Certificate[] } {
    const known = this.#signatures.get(element);
    if (known) return known;
    const { certificates, settingNames } = this.#trust;
    const signature = readSignature(element);
    let candidates: Certificate[] = [];
    if (signature.isHmac) checkNamesSessionKey(signature.keyInfo, this.#parts.find);
    else {
      const name = readCertificateName(signature.keyInfo, this.#parts.find);
      this.#keyReference ??= name.style;
      candidates = certificates.filter((certificate) => name.matches(certificate));
      if (candidates.length === 0) {
        throw new SecurityFault(
          "FailedAuthentication",
          `the signer's certificate is not trusted; see ${settingNames.certificates}`,
        );
      }
    }
    if (usesOldHash(signature)) this.#noteOld("SHA-1");
    this.#signatures.set(element, { signature, candidates });
    return { signature, candidates };
  }

  /**
   * Whoever can tell a wrong padding from ill-formed XML, or that from a wrong digest, can decrypt a captured message
   * piece by piece. So there is one fault for everything, until a signature has vouched for all that was decrypted.
   */
  #decryptAndVerify(encryptedKey: ParsedElement | undefined): Omit<MessageSignature, "expires"> {
    try {
      const { secret } = (this.#key ??= unwrapKey(encryptedKey!, this.#trust.keyPair!.privateKey));
      this.#parts.decrypt((data) => decryptXml(data, secret), this.#trust.limits);
      const signature = this.#verify();
      if (!signature) throw new Error("it is encrypted but not signed");
      return signature;
    } catch (cause) {
      throw new SecurityFault("FailedCheck", "the message could not be decrypted and verified", { cause });
    }
  }

  #check(element: ParsedElement): { signature: Signature; signer?: Certificate; covered: Set<ParsedElement> } {
    const { signature, candidates } = this.#readSignature(element);
    if (signature.isHmac && !this.#key)
      throw new SecurityFault("SecurityTokenUnavailable", "the message has no EncryptedKey");
    if (signature.isHmac) checkHmac(signature, this.#key!.secret);
    const signer = signature.isHmac ? undefined : findSigner(signature, candidates, this.#clock.now);
    return { signature, signer, covered: coveredElements(signature, this.#parts.find, this.#parts.decrypted) };
  }

  /** One signature covers the message. A second may endorse it, by covering the first. */
  #verify(): Omit<MessageSignature, "expires"> | undefined {
    const parts = this.#parts;
    const elements = parts.entriesNamed("Signature", DSIG);
    if (elements.length === 0) return undefined;
    if (elements.length > MOST_SIGNATURES)
      throw new SecurityFault("InvalidSecurity", "the message has too many signatures");
    const checked = elements.map((element) => this.#check(element));
    const primary = checked.find(({ covered }) => covered.has(parts.body));
    if (!primary) throw unsigned("Body");
    const endorsing = checked.find((other) => other !== primary);
    if (endorsing && !endorsing.covered.has(primary.signature.element)) throw unsigned("other signature");
    const { assertion } = parts;
    const tokens = parts.entries.filter((entry) => entry === assertion || mustBeSigned(entry));
    const missed = [...tokens, ...parts.decrypted.values()].find(
      (part) => !primary.covered.has(part) && !elements.includes(part),
    );
    if (missed) throw unsigned(missed.name);
    const { isHmac, hash, signed } = primary.signature;
    const values = checked.map(({ signature }) => signature.value);
    return { signer: primary.signer ?? endorsing?.signer, symmetric: isHmac, hash, values, fingerprint: signed };
  }

  #verifyAssertion(): Certificate | undefined {
    const { assertion } = this.#parts;
    const element = optionalChild(assertion, "Signature", DSIG);
    if (!element) return undefined;
    const { signer, covered } = this.#check(element);
    if (!covered.has(assertion!)) throw unsigned("Assertion");
    return signer;
  }

  /** Returns when the message expires. A signed one must say when it was made, or it could be replayed for ever. */
  #checkTime(isSigned: boolean, usernameToken: ParsedElement | undefined): number {
    const timestamp = atMostOne(this.#parts.entriesNamed("Timestamp", WSU));
    const textOf = (parent: ParsedElement | undefined, name: string): string | undefined =>
      optionalChild(parent, name, WSU)?.text;
    const created =
      textOf(timestamp, "Created") ??
      (isSigned ? (this.#parts.assertion?.attribute("IssueInstant") ?? textOf(usernameToken, "Created")) : undefined);
    if (isSigned && created === undefined)
      throw new SecurityFault("InvalidSecurity", "a signed message needs a signed Timestamp");
    const start = created === undefined ? this.#clock.now : timeOf(created);
    const stated = textOf(timestamp, "Expires");
    const end = Math.min(start + LIFETIME_MS, stated === undefined ? Infinity : timeOf(stated));
    checkPeriod("the message", start, end, this.#clock);
    return end;
  }
}

export const isCertificateToken = (token: ParsedElement): boolean =>
  /#(X509|PKCS7)/.test(token.attribute("ValueType") ?? "");

const mustBeSigned = (entry: ParsedElement): boolean =>
  isNamed(entry, "Timestamp", WSU) ||
  isNamed(entry, "UsernameToken", WSSE) ||
  isNamed(entry, "SignatureConfirmation", WSSE_11) ||
  (isNamed(entry, "BinarySecurityToken", WSSE) && !isCertificateToken(entry));

/** Throws a `SecurityFault` unless every signature in the message holds, and the message is recent. */
export const openMessage = (envelope: Envelope, trust: Trust, clock: Clock): OpenedMessage =>
  new Opening(envelope, trust, clock).open();
