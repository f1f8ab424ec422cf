// The ways in which a message names a key. A name only chooses among the keys that the operator gave us: nothing is
// fetched, and a key that comes in a message is never used.
import { quoted } from "../../protocol/message-error.js";
import { escapeAttribute } from "../../protocol/xml/escape.js";
import type { ParsedElement } from "../../protocol/xml/parse.js";
import { bytesOf, isNamed, newId } from "../elements.js";
import { SecurityFault } from "../fault.js";
import type { Certificate } from "../keys/certificate.js";
import { BASE64, DSIG, ENCRYPTED_KEY, ENCRYPTED_KEY_SHA1, SAML_11_ID, SAML_20_ID } from "../names.js";
import { SUBJECT_KEY_IDENTIFIER, THUMBPRINT, WSSE, WSSE_11, X509_V3, XENC } from "../names.js";

export const KEY_REFERENCES = ["direct", "issuerSerial", "subjectKeyIdentifier", "thumbprint"] as const;

/**
 * How a message names a certificate. `direct` sends the certificate itself.
 *
 * @example
 * const keyReference: KeyReference = "thumbprint";
 */
export type KeyReference = (typeof KEY_REFERENCES)[number];

export type FindById = (id: string) => ParsedElement | undefined;

const tokenReference = (content: string, attributes = ""): string =>
  `<wsse:SecurityTokenReference${attributes}>${content}</wsse:SecurityTokenReference>`;

const keyIdentifier = (type: string, value: Buffer): string =>
  `<wsse:KeyIdentifier EncodingType="${BASE64}" ValueType="${type}">${value.toString("base64")}</wsse:KeyIdentifier>`;

/** `name` goes in a KeyInfo, and `token` in the header ahead of that. */
export function nameCertificate(certificate: Certificate, style: KeyReference): { name: string; token: string } {
  const named = (content: string, token = ""): { name: string; token: string } => ({
    name: tokenReference(content),
    token,
  });
  if (style === "thumbprint") return named(keyIdentifier(THUMBPRINT, certificate.thumbprint));
  if (style === "subjectKeyIdentifier") return named(keyIdentifier(SUBJECT_KEY_IDENTIFIER, certificate.keyIdentifier));
  if (style === "issuerSerial") {
    return named(
      `<ds:X509Data><ds:X509IssuerSerial><ds:X509IssuerName>${escapeAttribute(certificate.issuer)}</ds:X509IssuerName>` +
        `<ds:X509SerialNumber>${certificate.serialNumber}</ds:X509SerialNumber></ds:X509IssuerSerial></ds:X509Data>`,
    );
  }
  const id = newId("X509");
  return named(
    `<wsse:Reference URI="#${id}" ValueType="${X509_V3}"/>`,
    `<wsse:BinarySecurityToken EncodingType="${BASE64}" ValueType="${X509_V3}" wsu:Id="${id}">${certificate.der.toString("base64")}</wsse:BinarySecurityToken>`,
  );
}

/** Names the EncryptedKey of this message by its id, or that of the request by its digest. */
export function nameSessionKey(key: string | Buffer, forWss10 = false): string {
  const type = ` xmlns:wsse11="${WSSE_11}" wsse11:TokenType="${ENCRYPTED_KEY}"`;
  if (typeof key !== "string") return tokenReference(keyIdentifier(ENCRYPTED_KEY_SHA1, key), type);
  if (forWss10) return tokenReference(`<wsse:Reference URI="#${key}"/>`);
  return tokenReference(`<wsse:Reference URI="#${key}" ValueType="${ENCRYPTED_KEY}"/>`, type);
}

export function resolveUri(uri: string | undefined, find: FindById): ParsedElement {
  const found = uri?.startsWith("#") ? find(uri.slice(1)) : undefined;
  if (found) return found;
  throw new SecurityFault(
    "SecurityTokenUnavailable",
    `${quoted(uri ?? "")} names no part of this message that may be used`,
  );
}

/** The element of this message that a SecurityTokenReference stands for, if it stands for one. */
export function referencedToken(reference: ParsedElement, find: FindById): ParsedElement | undefined {
  const direct = reference.child("Reference", WSSE);
  if (direct) return resolveUri(direct.attribute("URI"), find);
  const identifier = reference.child("KeyIdentifier", WSSE);
  // WebLogic names the SAML token profile by the address of a draft, with the same ending.
  const type = identifier?.attribute("ValueType")?.replace(/.*#/, "#");
  const namesAssertion = type?.startsWith("#") && [SAML_11_ID, SAML_20_ID].some((known) => known.endsWith(type));
  return namesAssertion
    ? resolveUri(`#${identifier!.text.trim()}`, find)
    : reference.child("Embedded", WSSE)?.firstChild;
}

export interface CertificateName {
  style: KeyReference;
  matches(certificate: Certificate): boolean;
}

/** A certificate path holds the signer's certificate among others. */
const byContent = (bytes: Buffer): CertificateName => ({ style: "direct", matches: ({ der }) => bytes.includes(der) });

const byKeyIdentifier = (bytes: Buffer): CertificateName => ({
  style: "subjectKeyIdentifier",
  matches: ({ keyIdentifier }) => keyIdentifier.equals(bytes),
});

function readX509Data(data: ParsedElement): CertificateName | undefined {
  const certificates = data.children.filter((child) => isNamed(child, "X509Certificate", DSIG));
  if (certificates.length) return byContent(Buffer.concat(certificates.map(bytesOf)));
  // Every stack spells an issuer's name differently. The number finds the candidates, and the key itself decides.
  const number = data.child("X509IssuerSerial", DSIG)?.child("X509SerialNumber", DSIG)?.text.trim();
  if (number) return { style: "issuerSerial", matches: ({ serialNumber }) => serialNumber === number };
  const identifier = data.child("X509SKI", DSIG);
  return identifier && byKeyIdentifier(bytesOf(identifier));
}

function readKeyIdentifier(identifier: ParsedElement): CertificateName {
  const type = identifier.attribute("ValueType") ?? "";
  const bytes = bytesOf(identifier);
  if (type === THUMBPRINT) return { style: "thumbprint", matches: ({ thumbprint }) => thumbprint.equals(bytes) };
  if (type.endsWith("SubjectKeyIdentifier")) return byKeyIdentifier(bytes);
  if (type === X509_V3) return byContent(bytes);
  throw new SecurityFault("UnsupportedSecurityToken", `a key cannot be named by ${quoted(type)}`);
}

const ANY_CERTIFICATE: CertificateName = { style: "direct", matches: () => true };

/** Which certificate a KeyInfo means. One that gives only an alias, or nothing, could mean any. */
export function readCertificateName(keyInfo: ParsedElement | undefined, find: FindById): CertificateName {
  const reference = keyInfo?.child("SecurityTokenReference", WSSE);
  const token = reference && referencedToken(reference, find);
  if (token && isNamed(token, "BinarySecurityToken", WSSE)) return byContent(bytesOf(token));
  if (token) throw new SecurityFault("UnsupportedSecurityToken", `${quoted(token.name)} cannot serve as a certificate`);
  const identifier = reference?.child("KeyIdentifier", WSSE);
  if (identifier) return readKeyIdentifier(identifier);
  const data = (reference ?? keyInfo)?.child("X509Data", DSIG);
  return (data && readX509Data(data)) ?? ANY_CERTIFICATE;
}

/** A message has one session key at most, so a KeyInfo has only to be checked for naming some other kind. */
export function checkNamesSessionKey(keyInfo: ParsedElement | undefined, find: FindById): void {
  const reference = keyInfo?.child("SecurityTokenReference", WSSE);
  const token = reference && referencedToken(reference, find);
  if (token && !isNamed(token, "EncryptedKey", XENC)) {
    throw new SecurityFault("UnsupportedSecurityToken", `a key from ${quoted(token.name)} is not supported`);
  }
}
