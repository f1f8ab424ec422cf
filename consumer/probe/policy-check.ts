import type { ParsedElement } from "../../src/protocol/xml/parse.js";
import { readPolicy } from "../../src/ws-security/policy/read-policy.js";
import { proposalFor } from "../client/security/proposal.js";
import type { WsSecuritySettings } from "../client/security/settings.js";
import type { Findings } from "../rules/findings.js";

/** Says which settings would satisfy the WSDL's security policy, unless those in use do. */
export function checkPolicy(wsdl: ParsedElement, settings: WsSecuritySettings | undefined, findings: Findings): void {
  const policy = readPolicy(wsdl);
  if (!policy) return;
  if (policy.unsupported.length) {
    const message = `the WSDL's security policy names ${policy.unsupported.join(", ")}, which this portal cannot send`;
    findings.note(
      "unsupported-policy",
      message,
      "If calls are refused, ask the producer's operator for another policy.",
    );
  }
  const proposal = proposalFor(policy, settings);
  if (!proposal) return;
  const profiles = new Set(policy.requirements.map(({ profile }) => profile));
  const keys = Object.entries(proposal).map(([key, value]) => `${key}: ${value}`);
  findings.note(
    proposal.profile.startsWith("saml") ? "saml-policy" : "security-policy",
    `the WSDL's security policy ${policy.isOptional ? "offers" : "asks for"} the profile ${[...profiles].join(" or ")}`,
    `Set wsSecurity: { ${keys.join(", ")} }, with the keys that the profile needs. Here, use --config.`,
  );
}
