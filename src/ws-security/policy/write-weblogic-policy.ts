// States requirements in the policy language of WebLogic 9, which WebLogic Portal's consumer reads.
import { tag, type Tag } from "../../protocol/wsdl/tags.js";
import { WS_POLICY } from "../../protocol/xml/namespaces.js";
import { algorithmsOf, RSA_OAEP } from "../algorithms.js";
import { EXCLUSIVE_C14N, SAML_20_TOKEN, WSU } from "../names.js";
import { isEncrypted, partsOf, signsBody, type TokenKind } from "../profiles.js";
import type { Requirement } from "./requirement.js";

const WEBLOGIC_POLICY = "http://www.bea.com/wls90/security/policy";
const WSS = "http://docs.oasis-open.org/wss/2004/01/oasis-";
const TOKEN_TYPES: Record<TokenKind, string> = {
  username: `${WSS}200401-wss-username-token-profile-1.0#UsernameToken`,
  saml11: `${WSS}2004-01-saml-token-profile-1.0#SAMLAssertionID`,
  saml20: SAML_20_TOKEN,
};

const BODY = [
  '<wssp:MessageParts Dialect="http://schemas.xmlsoap.org/2002/12/wsse#part">wsp:Body()</wssp:MessageParts>',
];
const TIMESTAMP = [
  `<wssp:MessageParts Dialect="${WEBLOGIC_POLICY}/wsee#part">wls:SecurityHeader(wsu:Timestamp)</wssp:MessageParts>`,
];
const SENDER_VOUCHES = ["<wssp:ConfirmationMethod>sender-vouches</wssp:ConfirmationMethod>"];

function assertions({ profile, algorithmSuite }: Requirement): Tag[] {
  const { token, protection } = partsOf(profile);
  const { hash, cipher } = algorithmsOf(algorithmSuite);
  const algorithm = (role: string, URI: string): Tag => tag(`wssp:${role}Algorithm`, { URI });
  const claims = token === "username" ? [] : [tag("wssp:Claims", {}, [SENDER_VOUCHES])];
  const identity = tag("wssp:Identity", {}, [
    tag("wssp:SupportedTokens", {}, [tag("wssp:SecurityToken", { TokenType: TOKEN_TYPES[token] }, claims)]),
  ]);
  if (!signsBody(protection)) return [identity];
  const integrity = tag("wssp:Integrity", {}, [
    algorithm("Signature", hash.rsa),
    algorithm("Canonicalization", EXCLUSIVE_C14N),
    ...[BODY, TIMESTAMP].map((part) => tag("wssp:Target", {}, [algorithm("Digest", hash.digest), part])),
  ]);
  const confidentiality = tag("wssp:Confidentiality", {}, [
    algorithm("KeyWrapping", RSA_OAEP),
    tag("wssp:Target", {}, [algorithm("Encryption", cipher.uri), BODY]),
    tag("wssp:KeyInfo"),
  ]);
  return [identity, integrity, ...(isEncrypted(protection) ? [confidentiality] : []), tag("wssp:MessageAge")];
}

/** WebLogic acts on one alternative, so this states only one. */
export function writeWebLogicPolicy(id: string, requirement: Requirement): Tag {
  const namespaces = {
    "xmlns:wsp": WS_POLICY,
    "xmlns:wssp": WEBLOGIC_POLICY,
    "xmlns:wls": `${WEBLOGIC_POLICY}/wsee#part`,
    "xmlns:wsu": WSU,
  };
  return tag("wsp:Policy", { ...namespaces, Name: requirement.profile, "wsu:Id": id }, [
    tag("wsp:All", {}, assertions(requirement)),
  ]);
}
