// What a SAML 1.1 or 2.0 assertion says, once its conditions hold. Whether to believe it is the caller's question.
import { quoted } from "../../protocol/message-error.js";
import type { ParsedElement } from "../../protocol/xml/parse.js";
import { childrenNamed, optionalChild, requiredChild, unbrokenText } from "../elements.js";
import { SecurityFault } from "../fault.js";
import { SAML_11, SAML_20 } from "../names.js";
import { checkPeriod, LIFETIME_MS, timeOf, type Clock } from "../time.js";

export interface Assertion {
  id: string;
  user: string;
  /** Absent if it has no attribute for them. */
  roles: string[] | undefined;
  attributes: Record<string, string>;
  /** Each list is one restriction, of which the reader must be a member. */
  audiences: string[][];
  isForOneUse: boolean;
  expires: number;
}

/** WebLogic says `Groups`, directories say `memberOf`, and Microsoft ends a URI with `role`. */
const ROLE_ATTRIBUTE = /(^|[/:#.])(roles?|groups?|(is)?memberOf)$/i;
const AUDIENCE_CONDITIONS = ["AudienceRestriction", "AudienceRestrictionCondition"];
const ONE_USE_CONDITIONS = ["OneTimeUse", "DoNotCacheCondition"];
/** A ProxyRestriction limits the assertions that we go on to issue, and we issue none. */
const KNOWN_CONDITIONS = [...AUDIENCE_CONDITIONS, ...ONE_USE_CONDITIONS, "ProxyRestriction"];

export const isAssertion = ({ name, namespace }: ParsedElement): boolean =>
  name === "Assertion" && (namespace === SAML_11 || namespace === SAML_20);

export const kindOfAssertion = ({ namespace }: ParsedElement): "saml11" | "saml20" =>
  namespace === SAML_11 ? "saml11" : "saml20";

const invalid = (problem: string): SecurityFault =>
  new SecurityFault("InvalidSecurityToken", `the assertion ${problem}`);

function timeAt(element: ParsedElement | undefined, name: string): number | undefined {
  const text = element?.attribute(name);
  return text === undefined ? undefined : timeOf(text);
}

function checkConfirmation(subjects: ParsedElement[], saml: string, clock: Clock): void {
  const methodsOf = (confirmation: ParsedElement): string[] =>
    saml === SAML_20
      ? [confirmation.attribute("Method") ?? ""]
      : childrenNamed(confirmation, "ConfirmationMethod", saml).map(unbrokenText);
  const vouched = subjects
    .flatMap((subject) => childrenNamed(subject, "SubjectConfirmation", saml))
    .find((confirmation) => methodsOf(confirmation).some((method) => method.endsWith(":cm:sender-vouches")));
  if (!vouched) throw new SecurityFault("UnsupportedSecurityToken", "only sender-vouches assertions are accepted");
  const data = optionalChild(vouched, "SubjectConfirmationData", saml);
  checkPeriod("the assertion", timeAt(data, "NotBefore") ?? 0, timeAt(data, "NotOnOrAfter") ?? Infinity, clock);
}

/** In SAML 1.1 each statement has a subject of its own. */
function readUser(assertion: ParsedElement, saml: string, clock: Clock): string {
  const subjects =
    saml === SAML_20
      ? [requiredChild(assertion, "Subject", saml)]
      : assertion.children.flatMap((statement) => childrenNamed(statement, "Subject", saml));
  const nameOf = (subject: ParsedElement): string =>
    unbrokenText(requiredChild(subject, saml === SAML_20 ? "NameID" : "NameIdentifier", saml));
  const [user, other] = new Set(subjects.map(nameOf));
  if (other !== undefined) throw invalid("names more than one user");
  if (!user) throw invalid("names no user");
  checkConfirmation(subjects, saml, clock);
  return user;
}

function readAttributes(assertion: ParsedElement, saml: string): Pick<Assertion, "roles" | "attributes"> {
  const values = new Map<string, string[]>();
  for (const statement of childrenNamed(assertion, "AttributeStatement", saml)) {
    for (const attribute of childrenNamed(statement, "Attribute", saml)) {
      const name = attribute.attribute(saml === SAML_20 ? "Name" : "AttributeName") ?? "";
      const texts = childrenNamed(attribute, "AttributeValue", saml).filter((value) => !value.firstChild);
      values.set(name, [...(values.get(name) ?? []), ...texts.map(unbrokenText)]);
    }
  }
  const roles = [...values].filter(([name]) => ROLE_ATTRIBUTE.test(name));
  return {
    roles: roles.length ? roles.flatMap(([, texts]) => texts) : undefined,
    attributes: Object.fromEntries([...values].map(([name, texts]) => [name, texts.join(",")])),
  };
}

export function readAssertion(assertion: ParsedElement, clock: Clock): Assertion {
  const saml = assertion.namespace;
  const id = assertion.attribute(saml === SAML_20 ? "ID" : "AssertionID");
  const issued = timeAt(assertion, "IssueInstant");
  if (!id || issued === undefined) throw invalid("has no id or no IssueInstant");
  const conditions = optionalChild(assertion, "Conditions", saml);
  const expires = timeAt(conditions, "NotOnOrAfter") ?? issued + LIFETIME_MS;
  checkPeriod("the assertion", Math.max(issued, timeAt(conditions, "NotBefore") ?? 0), expires, clock);
  const all = conditions?.children ?? [];
  const unknown = all.find(({ name, namespace }) => namespace !== saml || !KNOWN_CONDITIONS.includes(name));
  if (unknown) throw invalid(`has the condition ${quoted(unknown.name)}, which is not understood`);
  return {
    id,
    user: readUser(assertion, saml, clock),
    ...readAttributes(assertion, saml),
    audiences: all
      .filter(({ name }) => AUDIENCE_CONDITIONS.includes(name))
      .map((restriction) => childrenNamed(restriction, "Audience", saml).map(unbrokenText)),
    isForOneUse: all.some(({ name }) => ONE_USE_CONDITIONS.includes(name)),
    expires,
  };
}
