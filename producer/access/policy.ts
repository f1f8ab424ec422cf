// What the producer's WSDL says that it requires.
import type { WsdlPolicy } from "../../src/protocol/wsdl/definitions.js";
import type { Requirement } from "../../src/ws-security/policy/requirement.js";
import { writePolicy } from "../../src/ws-security/policy/write-policy.js";
import { writeWebLogicPolicy } from "../../src/ws-security/policy/write-weblogic-policy.js";
import type { Account, AuthenticationSettings } from "./settings.js";

/** The id that WebLogic gives its own. */
export const POLICY_ID = "ProducerDefaultPolicy";

function requirementsOf({ profile, signingCertificate, algorithmSuite }: Account): Requirement[] {
  const signed = signingCertificate ? (["saml11-signed", "saml20-signed", "username-signed"] as const) : [];
  return (profile ? [profile] : signed).map((one) => ({ profile: one, algorithmSuite }));
}

/** Nothing where no consumer uses message security. */
export function policyOf(
  { consumers, markupOnly }: AuthenticationSettings,
  forWebLogic: boolean,
): WsdlPolicy | undefined {
  const requirements = [
    ...new Map(consumers.flatMap(requirementsOf).map((one) => [JSON.stringify(one), one])).values(),
  ];
  if (requirements.length === 0) return undefined;
  if (forWebLogic) {
    const requirement = requirements.find(({ profile }) => profile.startsWith("saml11")) ?? requirements[0]!;
    return { id: POLICY_ID, element: writeWebLogicPolicy(POLICY_ID, requirement), markupOnly, onOperations: true };
  }
  const isOptional = consumers.some(
    (one) => !one.profile && (one.password ?? one.certificateName ?? one.certificateFingerprint),
  );
  return { id: POLICY_ID, element: writePolicy(POLICY_ID, requirements, isOptional), markupOnly, onOperations: false };
}
