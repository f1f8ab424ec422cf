// Sender-vouches assertions: the consumer says who its user is.
import { escapeAttribute } from "../../protocol/xml/escape.js";
import { parseXml } from "../../protocol/xml/parse.js";
import type { Hash } from "../algorithms.js";
import { newId } from "../elements.js";
import type { KeyPair } from "../keys/key-pair.js";
import { SAML_11, SAML_20 } from "../names.js";
import { LIFETIME_MS, timeText } from "../time.js";
import { writeSignature } from "../xml-security/sign.js";
import type { Token } from "./token.js";

/** The one issuer that Oracle's products trust until they are told of others. */
export const DEFAULT_ISSUER = "www.oracle.com";

const UNSPECIFIED_NAME = "urn:oasis:names:tc:SAML:1.1:nameid-format:unspecified";

export interface Claims {
  user: string;
  issuer: string;
  audience: string | undefined;
  now: number;
}

/** The XML before and after the place that the schema gives a signature. */
type Halves = [string, string];

function conditions(restriction: string, { audience, now }: Claims): string {
  const only = audience
    ? `<saml:${restriction}><saml:Audience>${escapeAttribute(audience)}</saml:Audience></saml:${restriction}>`
    : "";
  return `<saml:Conditions NotBefore="${timeText(now)}" NotOnOrAfter="${timeText(now + LIFETIME_MS)}">${only}</saml:Conditions>`;
}

function saml11(id: string, claims: Claims): Halves {
  const instant = timeText(claims.now);
  return [
    `<saml:Assertion xmlns:saml="${SAML_11}" MajorVersion="1" MinorVersion="1" AssertionID="${id}" ` +
      `Issuer="${escapeAttribute(claims.issuer)}" IssueInstant="${instant}">${conditions("AudienceRestrictionCondition", claims)}` +
      `<saml:AuthenticationStatement AuthenticationInstant="${instant}" AuthenticationMethod="urn:oasis:names:tc:SAML:1.0:am:unspecified">` +
      `<saml:Subject><saml:NameIdentifier Format="${UNSPECIFIED_NAME}">${escapeAttribute(claims.user)}</saml:NameIdentifier>` +
      `<saml:SubjectConfirmation><saml:ConfirmationMethod>urn:oasis:names:tc:SAML:1.0:cm:sender-vouches</saml:ConfirmationMethod>` +
      `</saml:SubjectConfirmation></saml:Subject></saml:AuthenticationStatement>`,
    "</saml:Assertion>",
  ];
}

function saml20(id: string, claims: Claims): Halves {
  const instant = timeText(claims.now);
  return [
    `<saml:Assertion xmlns:saml="${SAML_20}" Version="2.0" ID="${id}" IssueInstant="${instant}">` +
      `<saml:Issuer>${escapeAttribute(claims.issuer)}</saml:Issuer>`,
    `<saml:Subject><saml:NameID Format="${UNSPECIFIED_NAME}">${escapeAttribute(claims.user)}</saml:NameID>` +
      `<saml:SubjectConfirmation Method="urn:oasis:names:tc:SAML:2.0:cm:sender-vouches"/></saml:Subject>` +
      `${conditions("AudienceRestriction", claims)}<saml:AuthnStatement AuthnInstant="${instant}"><saml:AuthnContext>` +
      `<saml:AuthnContextClassRef>urn:oasis:names:tc:SAML:2.0:ac:classes:unspecified</saml:AuthnContextClassRef>` +
      `</saml:AuthnContext></saml:AuthnStatement></saml:Assertion>`,
  ];
}

/** With `signer`, the assertion carries a signature of its own. */
export function writeAssertion(
  kind: "saml11" | "saml20",
  claims: Claims,
  signer?: { keyPair: KeyPair; hash: Hash },
): Token {
  const id = newId("SAML");
  const [before, after] = (kind === "saml11" ? saml11 : saml20)(id, { ...claims, user: claims.user.toWellFormed() });
  if (!signer) return { kind, id, xml: before + after };
  const { certificate, privateKey } = signer.keyPair;
  const keyName = `<ds:X509Data><ds:X509Certificate>${certificate.der.toString("base64")}</ds:X509Certificate></ds:X509Data>`;
  const part = { id, element: parseXml(before + after), transform: "enveloped" } as const;
  return {
    kind,
    id,
    xml: before + writeSignature([part], { key: privateKey, keyName, hash: signer.hash }).xml + after,
  };
}
