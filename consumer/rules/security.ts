// Which security a request came with, told from its outside, and whether that is what the WSDL asks for.
import { isLoopback } from "../../src/loopback.js";
import type { Envelope } from "../../src/protocol/soap/envelope.js";
import type { ParsedElement } from "../../src/protocol/xml/parse.js";
import { childrenNamed, walk } from "../../src/ws-security/elements.js";
import { DSIG, SAML_11, SAML_20, WSSE, XENC } from "../../src/ws-security/names.js";
import type { StatedPolicy } from "../../src/ws-security/policy/read-policy.js";
import { partsOf, profileOf, type Protection, type TokenKind } from "../../src/ws-security/profiles.js";
import { readUsernameToken } from "../../src/ws-security/tokens/username.js";
import type { Findings } from "./findings.js";

export interface SeenSecurity {
  /** `encrypted` if the header has encrypted parts, one of which may be a token. */
  token: TokenKind | "binary" | "encrypted" | undefined;
  /** `protected` if the signature is encrypted too, so that its kind cannot be told. */
  protection: Protection | "protected";
  user: string | undefined;
  hasPlainPassword: boolean;
}

export const isEncryptedData = ({ name, namespace }: ParsedElement): boolean =>
  name === "EncryptedData" && namespace === XENC;

function subjectOf(assertion: ParsedElement): string | undefined {
  let user: string | undefined;
  walk(assertion, ({ name, text }) => void (/^NameI(D|dentifier)$/.test(name) && (user ??= text.trim())));
  return user;
}

function protectionOf(header: ParsedElement, payload: ParsedElement): SeenSecurity["protection"] {
  const signed = childrenNamed(header, "Signature", DSIG).flatMap((signature) => signature.child("SignedInfo") ?? []);
  if (!isEncryptedData(payload)) {
    if (signed.length) return "signed";
    return header.child("Assertion")?.child("Signature", DSIG) ? "signed-assertion" : "none";
  }
  if (signed.some((info) => /hmac/i.test(info.child("SignatureMethod")?.attribute("Algorithm") ?? "")))
    return "protected-wss11";
  // In WS-Security 1.1 a key pair signs just one thing: the session key's signature, which may be encrypted.
  return signed.some((info) => childrenNamed(info, "Reference", DSIG).length > 1) ? "protected-wss10" : "protected";
}

/** Nothing if the request has no WS-Security header. Nothing is verified or decrypted. */
export function securityOf({ header: all, payload }: Envelope): SeenSecurity | undefined {
  const header = all?.child("Security", WSSE);
  if (!header) return undefined;
  const element = header.child("UsernameToken", WSSE);
  const login = element && readUsernameToken(element);
  const assertion = header.child("Assertion", SAML_20) ?? header.child("Assertion", SAML_11);
  const isBinaryToken = (child: ParsedElement): boolean =>
    child.name === "BinarySecurityToken" && !/X509/i.test(child.attribute("ValueType") ?? "");
  let token: SeenSecurity["token"];
  if (assertion) token = assertion.namespace === SAML_20 ? "saml20" : "saml11";
  else if (login) token = "username";
  else if (header.children.some(isBinaryToken)) token = "binary";
  else if (header.children.some(isEncryptedData)) token = "encrypted";
  return {
    token,
    protection: protectionOf(header, payload),
    user: assertion ? subjectOf(assertion) : login?.name,
    hasPlainPassword: login?.password !== undefined && !login.isDigest,
  };
}

function describe(seen: SeenSecurity | undefined): string {
  if (!seen) return "no WS-Security header";
  const { token, protection } = seen;
  if (token && token !== "binary" && token !== "encrypted" && protection !== "protected")
    return `the profile ${profileOf(token, protection)}`;
  const carrier = !token ? "no token" : token === "encrypted" ? "an encrypted token" : `a ${token} token`;
  return `${carrier} in a message that is ${protection === "none" ? "not signed" : protection}`;
}

function satisfies(seen: SeenSecurity | undefined, { requirements, isOptional }: StatedPolicy): boolean {
  if (!seen || (!seen.token && seen.protection === "none")) return isOptional;
  return requirements.some(({ profile }) => {
    const { token, protection } = partsOf(profile);
    // A policy that names no token is read as one for a user name, and a signed call for nobody has none.
    const hasToken = seen.token === token || seen.token === "encrypted" || (!seen.token && seen.protection !== "none");
    return (
      hasToken &&
      (seen.protection === "protected" ? protection.startsWith("protected") : protection === seen.protection)
    );
  });
}

/** `policy` is the one that applies to the call's port, or `unknown` if the WSDL has not been read. */
export function checkProfile(
  seen: SeenSecurity | undefined,
  policy: StatedPolicy | "unknown" | undefined,
  succeeded: boolean,
  findings: Findings,
): void {
  const came = `the consumer sends ${describe(seen)}`;
  if (policy === "unknown" || !policy?.requirements.length) {
    const stated = policy === "unknown" ? "has not been read" : `asks for ${policy?.unsupported.join(", ") || "none"}`;
    const advice = "Nothing, if calls succeed. Otherwise ask the producer's operator which profile it expects.";
    if (seen) findings.note("security-profile", `${came}; the WSDL ${stated}`, advice);
    return;
  }
  const profiles = [...new Set(policy.requirements.map(({ profile }) => profile))].join(" or ");
  const message = `${came}; the WSDL ${policy.isOptional ? "offers" : "asks for"} ${profiles}`;
  if (satisfies(seen, policy)) return findings.note("security-profile", message, "Nothing: the two agree.");
  const advice = "Choose one of those profiles in the consumer, or change the producer's policy.";
  findings[succeeded ? "warning" : "error"]("security-mismatch", message, advice);
}

/** For the address of a call that carries a password as it is. */
export function checkPasswordRoute(url: URL, findings: Findings): void {
  if (url.protocol === "http:" && !isLoopback(url))
    findings.warning("password-in-clear", `the password goes to ${url.origin} unencrypted`, "Use https.");
}
