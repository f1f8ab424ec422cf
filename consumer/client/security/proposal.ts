import type { StatedPolicy } from "../../../src/ws-security/policy/read-policy.js";
import type { Requirement } from "../../../src/ws-security/policy/requirement.js";
import { profileIn, type WsSecuritySettings } from "./settings.js";

/** Keys of `wsSecurity`. */
export interface Proposal extends Requirement {
  markupOnly?: true;
}

/** The settings that would satisfy a producer's policy, unless those in use already have one of its profiles. */
export function proposalFor(
  { requirements, markupOnly }: StatedPolicy,
  settings: WsSecuritySettings | undefined,
): Proposal | undefined {
  const inUse = settings && profileIn(settings);
  const [first] = requirements;
  if (!first || requirements.some(({ profile }) => profile === inUse)) return undefined;
  return { ...first, ...(markupOnly && { markupOnly }) };
}
