// States requirements in WS-SecurityPolicy 1.2.
import { tag, type Tag } from "../../protocol/wsdl/tags.js";
import { WS_POLICY } from "../../protocol/xml/namespaces.js";
import { DEFAULT_SUITE } from "../algorithms.js";
import { WSU } from "../names.js";
import { isEncrypted, partsOf, signsBody, type TokenKind } from "../profiles.js";
import type { Requirement } from "./requirement.js";

const SECURITY_POLICY = "http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702";
const TO_RECIPIENT = `${SECURITY_POLICY}/IncludeToken/AlwaysToRecipient`;
const NEVER = `${SECURITY_POLICY}/IncludeToken/Never`;
/** The standard has no suite with GCM, and lets others be named in a namespace of their own. */
const OWN_SUITES = "urn:wsrp-portal:security-policy";

const flag = (name: string): Tag => tag(`sp:${name}`);
const nested = (name: string, content: Tag[], attributes = {}): Tag =>
  tag(`sp:${name}`, attributes, [tag("wsp:Policy", {}, content)]);
const x509 = (role: string, inclusion: string): Tag =>
  nested(role, [nested("X509Token", [flag("WssX509V3Token10")], { "sp:IncludeToken": inclusion })]);

function userToken(kind: TokenKind): Tag {
  const included = { "sp:IncludeToken": TO_RECIPIENT };
  if (kind === "username") return nested("UsernameToken", [flag("NoPassword"), flag("WssUsernameToken10")], included);
  return nested("SamlToken", [flag(kind === "saml11" ? "WssSamlV11Token10" : "WssSamlV20Token11")], included);
}

function suite({ algorithmSuite = DEFAULT_SUITE }: Requirement, encrypts: boolean): Tag {
  if (algorithmSuite !== DEFAULT_SUITE) return flag(algorithmSuite);
  return encrypts ? tag(`own:${DEFAULT_SUITE}`, { "xmlns:own": OWN_SUITES }) : flag("Basic256Sha256");
}

function assertions(requirement: Requirement): Tag[] {
  const { token, protection } = partsOf(requirement.profile);
  if (!signsBody(protection)) return [nested("SupportingTokens", [userToken(token)])];
  const encrypts = isEncrypted(protection);
  const rules = [
    nested("AlgorithmSuite", [suite(requirement, encrypts)]),
    nested("Layout", [flag("Lax")]),
    flag("IncludeTimestamp"),
    flag("OnlySignEntireHeadersAndBody"),
  ];
  const references = [flag("MustSupportRefKeyIdentifier"), flag("MustSupportRefIssuerSerial")];
  const wss11 = ["MustSupportRefThumbprint", "MustSupportRefEncryptedKey", "RequireSignatureConfirmation"].map(flag);
  const binding =
    protection === "protected-wss11"
      ? [
          nested("SymmetricBinding", [x509("ProtectionToken", NEVER), ...rules]),
          x509("EndorsingSupportingTokens", TO_RECIPIENT),
          nested("Wss11", [...references, ...wss11]),
        ]
      : [
          nested("AsymmetricBinding", [x509("InitiatorToken", TO_RECIPIENT), x509("RecipientToken", NEVER), ...rules]),
          nested("Wss10", references),
        ];
  const parts = ["SignedParts", ...(encrypts ? ["EncryptedParts"] : [])].map((name) =>
    tag(`sp:${name}`, {}, [flag("Body")]),
  );
  return [...binding, nested("SignedSupportingTokens", [userToken(token)]), ...parts];
}

/**
 * A policy that any one of the requirements satisfies; and, if it `isOptional`, so does a message with no security
 * header. Each is named after its profile, since the standard has no way to ask for a signed assertion.
 */
export function writePolicy(id: string, requirements: Requirement[], isOptional: boolean): Tag {
  const alternatives = requirements.map((one) => tag("wsp:Policy", { Name: one.profile }, assertions(one)));
  const attributes = { "xmlns:wsp": WS_POLICY, "xmlns:sp": SECURITY_POLICY, "xmlns:wsu": WSU, "wsu:Id": id };
  return tag("wsp:Policy", attributes, [
    tag("wsp:ExactlyOne", {}, [...alternatives, ...(isOptional ? [tag("wsp:All")] : [])]),
  ]);
}
