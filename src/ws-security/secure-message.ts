// Gives an envelope its security header. Requests and replies, in every profile, go through here: sign, then encrypt.
import { escapeAttribute } from "../protocol/xml/escape.js";
import { SOAP_ENVELOPE } from "../protocol/xml/namespaces.js";
import { parseXml, type ParsedElement } from "../protocol/xml/parse.js";
import type { Algorithms } from "./algorithms.js";
import { newId } from "./elements.js";
import type { Certificate } from "./keys/certificate.js";
import type { KeyPair } from "./keys/key-pair.js";
import { DSIG, SAML_11_ID, SAML_20_ID, SAML_20_TOKEN, WSSE, WSSE_11, WSU, XENC } from "./names.js";
import { LIFETIME_MS, timeText } from "./time.js";
import type { Token } from "./tokens/token.js";
import { encryptXml, newSessionKey, type Encryption, type SessionKey } from "./xml-security/encryption.js";
import { nameCertificate, nameSessionKey, type KeyReference } from "./xml-security/key-names.js";
import { prefixesDeclaredIn, writeSignature, type SignedPart, type Signer } from "./xml-security/sign.js";

export interface SecurityPlan {
  now: number;
  timestamp: boolean;
  token?: Token;
  algorithms: Algorithms;
  /** The default is Oracle's: `direct`, but `thumbprint` for the recipient in WS-Security 1.1. */
  keyReference?: KeyReference;
  /** Signs the message; or, where the session key does that, signs that signature. */
  keyPair?: KeyPair;
  /** Whom to encrypt for; or the session key of the request that this answers. */
  recipient?: Certificate | SessionKey;
  /** As in WS-Security 1.1, the session key signs as well as encrypts. */
  symmetric?: boolean;
  /** The signature values of the request that this answers. */
  confirm?: Buffer[];
}

export interface SecuredMessage {
  xml: string;
  signatureValues: Buffer[];
  sessionKey: SessionKey | undefined;
}

const NAMESPACES = `xmlns:wsse="${WSSE}" xmlns:wsu="${WSU}"`;
const NO_LIMITS = { maxDepth: Infinity, maxNodes: Infinity };
const XML_11_BREAKS = /[\u0085\u2028\u2029]/g;

/** Some verifiers' parsers turn these characters into line feeds, but not references to them. */
function protectLineBreaks(xml: string): string {
  if (xml.search(XML_11_BREAKS) < 0) return xml;
  return xml
    .replace(/<!\[CDATA\[(.*?)\]\]>/gs, (_, text: string) => escapeAttribute(text))
    .replace(XML_11_BREAKS, (character) => `&#${character.charCodeAt(0)};`);
}

/** Splits what `writeEnvelope` wrote without a header. */
function splitEnvelope(envelope: string): { start: string; payload: string } {
  const body = envelope.indexOf("<soap:Body>");
  const payload = envelope.slice(body + "<soap:Body>".length, envelope.lastIndexOf("</soap:Body>"));
  return { start: envelope.slice(0, body), payload };
}

const parseEntry = (xml: string): ParsedElement =>
  parseXml(`<wsse:Security ${NAMESPACES} xmlns:ds="${DSIG}">${xml}</wsse:Security>`).firstChild!;

/** Some stacks parse what they decrypt as a document of its own, so it repeats the envelope's namespaces. */
function selfContained(payload: string, body: ParsedElement, envelope: ParsedElement): string {
  const { scope } = body.firstChild!;
  const inherited = [...envelope.scope.own].filter(
    ([prefix]) => prefix && (scope === body.scope || !scope.own.has(prefix)),
  );
  const declarations = inherited.map(([prefix, namespace]) => ` xmlns:${prefix}="${escapeAttribute(namespace)}"`);
  return payload.replace(/^<[^\s/>]+/, (name) => name + declarations.join(""));
}

/**
 * JAX-WS moves a namespace's declaration to the parent element before a handler verifies the message, which changes
 * the digest if the signature lists that prefix. It does not if the Body declares the prefix as well.
 */
function bodyDeclarations(envelope: ParsedElement): string {
  const body = envelope.child("Body", SOAP_ENVELOPE)!;
  return [...prefixesDeclaredIn(body)]
    .filter(([prefix]) => !envelope.scope.own.has(prefix) && !body.scope.own.has(prefix))
    .map(([prefix, namespace]) => ` xmlns:${prefix}="${escapeAttribute(namespace)}"`)
    .join("");
}

/** SAML 1.1's id is not one that a signature can name, so assertions are signed through a reference to them. */
function assertionReference({ kind, id }: Token, referenceId: string): string {
  const type = kind === "saml20" ? ` xmlns:wsse11="${WSSE_11}" wsse11:TokenType="${SAML_20_TOKEN}"` : "";
  return (
    `<wsse:SecurityTokenReference wsu:Id="${referenceId}"${type}>` +
    `<wsse:KeyIdentifier ValueType="${kind === "saml20" ? SAML_20_ID : SAML_11_ID}">${id}</wsse:KeyIdentifier></wsse:SecurityTokenReference>`
  );
}

function timestampXml(id: string, now: number): string {
  const times = `<wsu:Created>${timeText(now)}</wsu:Created><wsu:Expires>${timeText(now + LIFETIME_MS)}</wsu:Expires>`;
  return `<wsu:Timestamp wsu:Id="${id}">${times}</wsu:Timestamp>`;
}

/** A security header as it grows. Each entry comes after those that a reader needs for it. */
class Header {
  xml = "";
  readonly toSign: SignedPart[] = [];
  readonly signatureValues: Buffer[] = [];

  addSigned(kind: string, write: (id: string) => string): void {
    const id = newId(kind);
    const xml = write(id);
    this.xml += xml;
    this.toSign.push({ id, element: parseEntry(xml) });
  }

  /** Returns the content of a KeyInfo. */
  nameCertificate(certificate: Certificate, style: KeyReference): string {
    const { name, token } = nameCertificate(certificate, style);
    this.xml += token;
    return name;
  }

  /** Returns the signature as a part that another can cover. */
  addSignature(parts: SignedPart[], signer: Signer): () => SignedPart {
    const { id, xml, value } = writeSignature(parts, signer);
    this.xml += xml;
    this.signatureValues.push(value);
    return () => ({ id, element: parseEntry(xml) });
  }
}

/** Adds the key, and the list of what it encrypts. */
function addSessionKey(header: Header, plan: SecurityPlan, dataIds: string[]): (SessionKey & Encryption) | undefined {
  const { recipient, symmetric, algorithms } = plan;
  if (!recipient) return undefined;
  const { cipher } = algorithms;
  const references = dataIds.map((id) => `<xenc:DataReference URI="#${id}"/>`).join("");
  const list = `<xenc:ReferenceList xmlns:xenc="${XENC}">${references}</xenc:ReferenceList>`;
  if ("secret" in recipient) {
    header.xml += list;
    return { ...recipient, cipher, keyName: nameSessionKey(recipient.digest) };
  }
  const name = header.nameCertificate(recipient, plan.keyReference ?? (symmetric ? "thumbprint" : "direct"));
  const key = newSessionKey(cipher, recipient, name);
  header.xml += symmetric ? key.xml("") + list : key.xml(list);
  return { secret: key.secret, digest: key.digest, cipher, keyName: nameSessionKey(key.id, !symmetric) };
}

function addToken(header: Header, token: Token, encrypt: ((xml: string) => string) | undefined): void {
  const element = parseEntry(token.xml);
  if (token.kind === "username") {
    header.xml += encrypt?.(token.xml) ?? token.xml;
    header.toSign.push({ id: token.id, element });
  } else {
    const id = newId("Reference");
    header.xml += token.xml + assertionReference(token, id);
    header.toSign.push({ id, element, transform: "token-reference" });
  }
}

function addSignatures(header: Header, plan: SecurityPlan, session: Encryption | undefined): void {
  const { keyPair, symmetric, keyReference = "direct" } = plan;
  const { hash } = plan.algorithms;
  const primary =
    symmetric && session && header.addSignature(header.toSign, { key: session.secret, keyName: session.keyName, hash });
  if (!keyPair) return;
  const keyName = header.nameCertificate(keyPair.certificate, keyReference);
  header.addSignature(primary ? [primary()] : header.toSign, { key: keyPair.privateKey, keyName, hash });
}

/** The content of `soap:Header` where the message as a whole is not signed. */
export function unsignedHeader({
  now,
  timestamp,
  token,
}: Pick<SecurityPlan, "now" | "timestamp" | "token">): string | undefined {
  const content = (timestamp ? timestampXml("timestamp", now) : "") + (token?.xml ?? "");
  const demand = token && token.kind !== "username" ? ' soap:mustUnderstand="1"' : "";
  return content ? `<wsse:Security ${NAMESPACES}${demand}>${protectLineBreaks(content)}</wsse:Security>` : undefined;
}

/** Signs, and perhaps encrypts, an envelope that has no header yet. */
export function secureMessage(plain: string, plan: SecurityPlan): SecuredMessage {
  const { start, payload } = splitEnvelope(protectLineBreaks(plain.toWellFormed()));
  const token = plan.token && { ...plan.token, xml: protectLineBreaks(plan.token.xml.toWellFormed()) };
  const [bodyId, bodyDataId, tokenDataId] = [newId("Body"), newId("Data"), newId("Data")];
  let declarations = "";
  const wrap = (head: string, content: string): string =>
    `${start}${head}<soap:Body ${NAMESPACES}${declarations} wsu:Id="${bodyId}">${content}</soap:Body></soap:Envelope>`;
  let envelope = parseXml(wrap("", payload), NO_LIMITS);
  declarations = bodyDeclarations(envelope);
  if (declarations) envelope = parseXml(wrap("", payload), NO_LIMITS);
  const body = envelope.child("Body", SOAP_ENVELOPE)!;

  const header = new Header();
  header.toSign.push({ id: bodyId, element: body });
  if (plan.timestamp) header.addSigned("Timestamp", (id) => timestampXml(id, plan.now));
  for (const value of plan.confirm ?? []) {
    const attributes = `xmlns:wsse11="${WSSE_11}" Value="${value.toString("base64")}"`;
    header.addSigned("Confirmation", (id) => `<wsse11:SignatureConfirmation ${attributes} wsu:Id="${id}"/>`);
  }
  const session = addSessionKey(header, plan, token?.kind === "username" ? [bodyDataId, tokenDataId] : [bodyDataId]);
  if (token) addToken(header, token, session && ((xml) => encryptXml(xml, tokenDataId, "Element", session)));
  addSignatures(header, plan, session);

  const content = session
    ? encryptXml(selfContained(payload, body, envelope), bodyDataId, "Content", session)
    : payload;
  const security = `<wsse:Security ${NAMESPACES} xmlns:ds="${DSIG}" soap:mustUnderstand="1">${header.xml}</wsse:Security>`;
  return {
    xml: wrap(`<soap:Header>${security}</soap:Header>`, content),
    signatureValues: header.signatureValues,
    sessionKey: session,
  };
}
