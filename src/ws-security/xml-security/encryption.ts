// XML Encryption. xml-encryption unwraps keys, in every variant of RSA-OAEP. It cannot use one key for several parts,
// or for a request and its reply, so the parts go straight to Node's ciphers.
import { createCipheriv, createDecipheriv, createHash, publicEncrypt, randomBytes } from "node:crypto";
import type { CipherGCM, DecipherGCM, KeyObject } from "node:crypto";
import { createRequire } from "node:module";
import type { ParsedElement } from "../../protocol/xml/parse.js";
import { CIPHERS, KEY_TRANSPORTS, RSA_OAEP, unsupportedAlgorithm, type Cipher } from "../algorithms.js";
import { bytesOf, newId, requiredChild } from "../elements.js";
import type { Certificate } from "../keys/certificate.js";
import { DSIG, XENC } from "../names.js";
import { canonicalize } from "./canonical.js";

const require = createRequire(import.meta.url);

const TAG_BYTES = 16;

/** The key of one message, and in WS-Security 1.1 of its reply too. */
export interface SessionKey {
  secret: Buffer;
  /** The SHA-1 of its encrypted form, by which a reply names it. */
  digest: Buffer;
}

const sha1 = (bytes: Buffer): Buffer => createHash("sha1").update(bytes).digest();

const cipherData = (bytes: Buffer): string =>
  `<xenc:CipherData><xenc:CipherValue>${bytes.toString("base64")}</xenc:CipherValue></xenc:CipherData>`;

/** A CipherReference, which would have us fetch the bytes, is refused here. */
const cipherValueOf = (element: ParsedElement): Buffer =>
  bytesOf(requiredChild(requiredChild(element, "CipherData", XENC), "CipherValue", XENC));

const methodOf = (element: ParsedElement): string | undefined =>
  requiredChild(element, "EncryptionMethod", XENC).attribute("Algorithm");

export interface NewSessionKey extends SessionKey {
  id: string;
  /** The EncryptedKey. `rest` is its last content. */
  xml(rest: string): string;
}

export function newSessionKey(cipher: Cipher, recipient: Certificate, recipientName: string): NewSessionKey {
  const secret = randomBytes(cipher.keyBytes);
  const wrapped = publicEncrypt({ key: recipient.publicKey, oaepHash: "sha1" }, secret);
  const id = newId("Key");
  const xml = (rest: string): string =>
    `<xenc:EncryptedKey xmlns:xenc="${XENC}" xmlns:ds="${DSIG}" Id="${id}">` +
    `<xenc:EncryptionMethod Algorithm="${RSA_OAEP}"><ds:DigestMethod Algorithm="${DSIG}sha1"/></xenc:EncryptionMethod>` +
    `<ds:KeyInfo>${recipientName}</ds:KeyInfo>${cipherData(wrapped)}${rest}</xenc:EncryptedKey>`;
  return { secret, digest: sha1(wrapped), id, xml };
}

/** RSA 1.5 is never allowed: whoever can time its failures can use our private key. */
export function checkKeyTransport(encryptedKey: ParsedElement): void {
  if (!KEY_TRANSPORTS.includes(methodOf(encryptedKey) ?? "")) throw unsupportedAlgorithm(methodOf(encryptedKey));
}

export function unwrapKey(encryptedKey: ParsedElement, key: KeyObject): SessionKey {
  const { decryptKeyInfo } = require("xml-encryption") as {
    decryptKeyInfo: (xml: string, options: { key: KeyObject | string }) => Buffer;
  };
  const wrapped = cipherValueOf(encryptedKey);
  // The library is given only the method that was checked, and the bytes.
  const method = canonicalize(requiredChild(encryptedKey, "EncryptionMethod", XENC));
  const xml = `<KeyInfo xmlns="${DSIG}"><xenc:EncryptedKey xmlns:xenc="${XENC}">${method}${cipherData(wrapped)}</xenc:EncryptedKey></KeyInfo>`;
  // With two different digests it takes the key only as PEM, which is slow to parse for every message.
  const usable = /sha\d{3}"/.test(method) ? String(key.export({ type: "pkcs8", format: "pem" })) : key;
  return { secret: decryptKeyInfo(xml, { key: usable }), digest: sha1(wrapped) };
}

export interface Encryption {
  cipher: Cipher;
  secret: Buffer;
  /** The content of KeyInfo. */
  keyName: string;
}

/** The EncryptedData that stands for an element, or for the content of one. */
export function encryptXml(
  xml: string,
  id: string,
  type: "Element" | "Content",
  { cipher, secret, keyName }: Encryption,
): string {
  const iv = randomBytes(cipher.ivBytes);
  const stream = createCipheriv(cipher.name, secret, iv);
  const pieces = [iv, stream.update(xml, "utf8"), stream.final()];
  if (!cipher.isOld) pieces.push((stream as CipherGCM).getAuthTag());
  return (
    `<xenc:EncryptedData xmlns:xenc="${XENC}" Id="${id}" Type="${XENC}${type}"><xenc:EncryptionMethod Algorithm="${cipher.uri}"/>` +
    `<ds:KeyInfo xmlns:ds="${DSIG}">${keyName}</ds:KeyInfo>${cipherData(Buffer.concat(pieces))}</xenc:EncryptedData>`
  );
}

export function cipherOf(encryptedData: ParsedElement): Cipher {
  const method = methodOf(encryptedData);
  const cipher = CIPHERS.find(({ uri }) => uri === method);
  if (!cipher) throw unsupportedAlgorithm(method);
  return cipher;
}

/** What it throws says how far decryption got, which the peer must not learn. */
export function decryptXml(encryptedData: ParsedElement, secret: Buffer): string {
  const { name, ivBytes, isOld } = cipherOf(encryptedData);
  const bytes = cipherValueOf(encryptedData);
  const stream = createDecipheriv(name, secret, bytes.subarray(0, ivBytes));
  if (!isOld) {
    if (bytes.length < ivBytes + TAG_BYTES) throw new Error("the ciphertext is cut short");
    (stream as DecipherGCM).setAuthTag(bytes.subarray(-TAG_BYTES));
    return Buffer.concat([stream.update(bytes.subarray(ivBytes, -TAG_BYTES)), stream.final()]).toString();
  }
  // XML Encryption pads with arbitrary bytes and then their count, which OpenSSL would refuse.
  const padded = Buffer.concat([stream.setAutoPadding(false).update(bytes.subarray(ivBytes)), stream.final()]);
  const padding = padded.at(-1) ?? 0;
  if (padding < 1 || padding > ivBytes) throw new Error("the padding is wrong");
  return padded.toString("utf8", 0, padded.length - padding);
}
