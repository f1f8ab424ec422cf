// Reads and checks XML signatures. The result is the elements themselves that were signed, never a mere yes.
import { createHash, createHmac, timingSafeEqual, verify } from "node:crypto";
import { quoted } from "../../protocol/message-error.js";
import type { ParsedElement } from "../../protocol/xml/parse.js";
import { HASHES, unsupportedAlgorithm, type Hash } from "../algorithms.js";
import { bytesOf, childrenNamed, isNamed, optionalChild, requiredChild } from "../elements.js";
import { SecurityFault } from "../fault.js";
import type { Certificate } from "../keys/certificate.js";
import { DSIG, ENVELOPED_SIGNATURE, EXCLUSIVE_C14N, STR_TRANSFORM, WSSE } from "../names.js";
import { canonicalize, type CanonicalOptions } from "./canonical.js";
import { referencedToken, resolveUri, type FindById } from "./key-names.js";

const MOST_REFERENCES = 20;

interface Reference {
  uri: string | undefined;
  canonical: CanonicalOptions;
  hash: Hash;
  digest: Buffer;
}

/** A signature whose form and algorithms we know. Nothing about it is proven yet. */
export interface Signature {
  element: ParsedElement;
  keyInfo: ParsedElement | undefined;
  /** Whether it is made with the session key, and not with an RSA key. */
  isHmac: boolean;
  hash: Hash;
  /** The canonical SignedInfo. */
  signed: Buffer;
  value: Buffer;
  references: Reference[];
}

const algorithmOf = (element: ParsedElement | undefined): string | undefined => element?.attribute("Algorithm");

/** A reference by id leaves comments out, so the variant that keeps them gives the same result. */
function readCanonicalization(method: ParsedElement | undefined): string[] {
  if (!method) throw new SecurityFault("UnsupportedAlgorithm", "a signed part must use exclusive canonicalisation");
  if (algorithmOf(method)?.replace(/WithComments$/, "") !== EXCLUSIVE_C14N)
    throw unsupportedAlgorithm(algorithmOf(method));
  return method.child("InclusiveNamespaces", EXCLUSIVE_C14N)?.attribute("PrefixList")?.match(/\S+/g) ?? [];
}

function readTransforms(reference: ParsedElement, signature: ParsedElement): CanonicalOptions {
  const transforms = childrenNamed(optionalChild(reference, "Transforms", DSIG), "Transform", DSIG);
  const isEnveloped = algorithmOf(transforms[0]) === ENVELOPED_SIGNATURE;
  const [last, extra] = transforms.slice(Number(isEnveloped));
  if (extra) throw new SecurityFault("UnsupportedAlgorithm", "a signed part has more transforms than are supported");
  const asToken = algorithmOf(last) === STR_TRANSFORM;
  const method = asToken ? last!.child("TransformationParameters", WSSE)?.child("CanonicalizationMethod", DSIG) : last;
  return { prefixes: readCanonicalization(method), asToken, without: isEnveloped ? signature : undefined };
}

function readReference(reference: ParsedElement, signature: ParsedElement): Reference {
  const method = algorithmOf(requiredChild(reference, "DigestMethod", DSIG));
  const hash = HASHES.find(({ digest }) => digest === method);
  if (!hash) throw unsupportedAlgorithm(method);
  const digest = bytesOf(requiredChild(reference, "DigestValue", DSIG));
  return { uri: reference.attribute("URI"), canonical: readTransforms(reference, signature), hash, digest };
}

export function readSignature(element: ParsedElement): Signature {
  const info = requiredChild(element, "SignedInfo", DSIG);
  const method = algorithmOf(requiredChild(info, "SignatureMethod", DSIG));
  const hash = HASHES.find(({ rsa, hmac }) => method === rsa || method === hmac);
  if (!hash) throw unsupportedAlgorithm(method);
  const references = childrenNamed(info, "Reference", DSIG);
  if (references.length === 0 || references.length > MOST_REFERENCES) {
    throw new SecurityFault("InvalidSecurity", `a signature must cover between 1 and ${MOST_REFERENCES} parts`);
  }
  if (new Set(references.map((reference) => reference.attribute("URI"))).size < references.length) {
    throw new SecurityFault("InvalidSecurity", "a signature covers one part twice");
  }
  const prefixes = readCanonicalization(requiredChild(info, "CanonicalizationMethod", DSIG));
  return {
    element,
    keyInfo: optionalChild(element, "KeyInfo", DSIG),
    isHmac: method === hash.hmac,
    hash,
    signed: Buffer.from(canonicalize(info, { prefixes })),
    value: bytesOf(requiredChild(element, "SignatureValue", DSIG)),
    references: references.map((reference) => readReference(reference, element)),
  };
}

export const usesOldHash = ({ hash, references }: Signature): boolean =>
  hash.isOld || references.some((one) => one.hash.isOld);

const isSame = (a: Buffer, b: Buffer): boolean => a.length === b.length && timingSafeEqual(a, b);
const notValid = (): SecurityFault => new SecurityFault("FailedCheck", "the signature is not valid");

/** The whole value is compared, whatever shorter length the signature asks for. */
export function checkHmac({ hash, signed, value }: Signature, key: Buffer): void {
  if (!isSame(value, createHmac(hash.name, key).update(signed).digest())) throw notValid();
}

/** The one of these certificates whose key made the signature. A renewed certificate may share an expired one's key. */
export function findSigner({ hash, signed, value }: Signature, candidates: Certificate[], now: number): Certificate {
  const signers = candidates.filter(({ publicKey }) => verify(hash.name, signed, publicKey, value));
  const signer = signers.find((one) => one.isValidAt(now)) ?? signers[0];
  if (!signer) throw notValid();
  signer.checkDates(now);
  return signer;
}

function targetOf({ uri, canonical }: Reference, find: FindById): ParsedElement {
  const named = resolveUri(uri, find);
  if (!canonical.asToken) return named;
  const token = isNamed(named, "SecurityTokenReference", WSSE) && referencedToken(named, find);
  if (!token) throw new SecurityFault("SecurityTokenUnavailable", "the STR transform names no token of this message");
  return token;
}

/**
 * The elements that a signature covers, after decryption. `decrypted` gives what an encrypted element became: a sender
 * may have signed either form.
 */
export function coveredElements(
  { references }: Signature,
  find: FindById,
  decrypted: ReadonlyMap<ParsedElement, ParsedElement>,
): Set<ParsedElement> {
  const check = (reference: Reference): ParsedElement => {
    const target = targetOf(reference, find);
    const plain = decrypted.get(target) ?? target;
    const matches = (form: ParsedElement): boolean =>
      isSame(
        reference.digest,
        createHash(reference.hash.name).update(canonicalize(form, reference.canonical)).digest(),
      );
    if (matches(plain) || (plain !== target && matches(target))) return plain;
    throw new SecurityFault("FailedCheck", `${quoted(plain.name)} was changed after it was signed`);
  };
  return new Set(references.map(check));
}
