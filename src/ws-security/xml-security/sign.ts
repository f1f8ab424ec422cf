// Writes XML signatures: of messages, of other signatures and of assertions.
import { createHash, createHmac, sign, type KeyObject } from "node:crypto";
import { parseXml, type ParsedElement } from "../../protocol/xml/parse.js";
import type { Hash } from "../algorithms.js";
import { newId, walk } from "../elements.js";
import { DSIG, ENVELOPED_SIGNATURE, EXCLUSIVE_C14N, STR_TRANSFORM, WSSE } from "../names.js";
import { canonicalize, MOST_PREFIXES } from "./canonical.js";

export interface SignedPart {
  /** The id to refer to. With the STR transform, it is that of the reference to `element`. */
  id: string;
  element: ParsedElement;
  transform?: "enveloped" | "token-reference";
}

export interface Signer {
  /** An RSA key, or the session key. */
  key: KeyObject | Buffer;
  /** The content of KeyInfo. */
  keyName: string;
  hash: Hash;
}

const C14N_METHOD = `<ds:CanonicalizationMethod Algorithm="${EXCLUSIVE_C14N}"/>`;

/** The prefix of a QName in text, such as an event's name, is signed only if the signature lists it. */
export function prefixesDeclaredIn(element: ParsedElement): Map<string, string> {
  const prefixes = new Map<string, string>();
  walk(element, ({ scope }) => {
    if (scope === element.scope) return;
    for (const [prefix, namespace] of scope.own) {
      if (prefix && !prefixes.has(prefix) && prefixes.size < MOST_PREFIXES) prefixes.set(prefix, namespace);
    }
  });
  return prefixes;
}

function transformsXml(transform: SignedPart["transform"], prefixes: string[]): string {
  if (transform === "token-reference") {
    const parameters = `<wsse:TransformationParameters xmlns:wsse="${WSSE}">${C14N_METHOD}</wsse:TransformationParameters>`;
    return `<ds:Transform Algorithm="${STR_TRANSFORM}">${parameters}</ds:Transform>`;
  }
  const list = prefixes.length
    ? `<ec:InclusiveNamespaces xmlns:ec="${EXCLUSIVE_C14N}" PrefixList="${prefixes.join(" ")}"/>`
    : "";
  const enveloped = transform ? `<ds:Transform Algorithm="${ENVELOPED_SIGNATURE}"/>` : "";
  return `${enveloped}<ds:Transform Algorithm="${EXCLUSIVE_C14N}">${list}</ds:Transform>`;
}

function referenceXml({ id, element, transform }: SignedPart, hash: Hash): string {
  const prefixes = transform ? [] : [...prefixesDeclaredIn(element).keys()];
  const canonical = canonicalize(element, { prefixes, asToken: transform === "token-reference" });
  return (
    `<ds:Reference URI="#${id}"><ds:Transforms>${transformsXml(transform, prefixes)}</ds:Transforms>` +
    `<ds:DigestMethod Algorithm="${hash.digest}"/>` +
    `<ds:DigestValue>${createHash(hash.name).update(canonical).digest("base64")}</ds:DigestValue></ds:Reference>`
  );
}

export function writeSignature(
  parts: SignedPart[],
  { key, keyName, hash }: Signer,
): { id: string; xml: string; value: Buffer } {
  const isShared = Buffer.isBuffer(key);
  const content =
    `${C14N_METHOD}<ds:SignatureMethod Algorithm="${isShared ? hash.hmac : hash.rsa}"/>` +
    parts.map((part) => referenceXml(part, hash)).join("");
  const signed = Buffer.from(canonicalize(parseXml(`<ds:SignedInfo xmlns:ds="${DSIG}">${content}</ds:SignedInfo>`)));
  const value = isShared ? createHmac(hash.name, key).update(signed).digest() : sign(hash.name, signed, key);
  const id = newId("Signature");
  const xml =
    `<ds:Signature xmlns:ds="${DSIG}" Id="${id}"><ds:SignedInfo>${content}</ds:SignedInfo>` +
    `<ds:SignatureValue>${value.toString("base64")}</ds:SignatureValue><ds:KeyInfo>${keyName}</ds:KeyInfo></ds:Signature>`;
  return { id, xml, value };
}
