// What an account is, and the rules for its name and roles.
import type { UserProfile } from "../../../src/protocol/types.js";
import type { Tables } from "../../../src/store/schema/index.js";
import type { Version } from "../history/index.js";
import { PortalError } from "../text/index.js";
import { USER } from "./roles.js";

export const DETAILS = ["given", "family", "email", "phone", "employer", "department", "jobTitle"] as const;
export type Details = Partial<Record<(typeof DETAILS)[number], string>>;

/** Where each detail stands in a WSRP profile, as a producer's `profileFields` names it. */
export const PROFILE_FIELDS: Record<keyof Details, string> = {
  given: "name/given",
  family: "name/family",
  email: "businessInfo/online/email",
  phone: "businessInfo/telecom/telephone/number",
  employer: "employerInfo/employer",
  department: "employerInfo/department",
  jobTitle: "employerInfo/jobtitle",
};

/** The OpenID provider sent no roles claim, or said that there were too many groups to send. */
export type RolesProblem = "missing" | "overage";

export interface Account {
  id: string;
  name: string;
  /** Whether it signs in with a password, rather than through the OpenID provider. */
  local: boolean;
  roles: string[];
  /** The roles that the OpenID provider gave at the last sign-in. */
  outsideRoles: string[];
  rolesProblem: RolesProblem | undefined;
  details: Details;
  disabled: boolean;
  signedInAt: number | undefined;
  revision: number;
}

export const ACCOUNT_NAME = /^[^\s\p{C}]{1,200}$/u;
const ROLE = /^[^,\p{C}]{1,100}$/u;
const LONGEST_DETAIL = 200;

export const foldName = (name: string): string => name.trim().normalize("NFKC").toLowerCase();

export function accountOf(row: Tables["portal_accounts"]): Account {
  return {
    id: row.id,
    name: row.name,
    local: row.outside_id === null,
    roles: JSON.parse(row.roles) as string[],
    outsideRoles: JSON.parse(row.outside_roles) as string[],
    rolesProblem: (row.roles_problem ?? undefined) as RolesProblem | undefined,
    details: JSON.parse(row.details) as Details,
    disabled: row.disabled === 1,
    signedInAt: row.signed_in_at ?? undefined,
    revision: row.revision ?? 0,
  };
}

/** An account as the history has it. */
export function recordedAccount({
  revision,
  roles,
  outsideRoles,
  details,
  disabled,
}: Account): Version & { revision: number } {
  return {
    revision,
    settings: {
      roles: roles.toSorted(),
      outsideRoles: outsideRoles.toSorted(),
      disabled,
      ...details,
    },
  };
}

export const fullName = ({ details }: Account): string => [details.given, details.family].filter(Boolean).join(" ");

export function profileOf({ details }: Account): UserProfile {
  const profile: Record<string, unknown> = {};
  for (const detail of DETAILS.filter((key) => details[key])) {
    const path = PROFILE_FIELDS[detail].split("/");
    const holder = path.slice(0, -1).reduce((outer, key) => (outer[key] ??= {}) as typeof outer, profile);
    holder[path.at(-1)!] = details[detail];
  }
  return profile;
}

export function rolesToStore(roles: readonly string[]): string {
  const bad = roles.find((role) => !ROLE.test(role));
  if (bad !== undefined) throw new PortalError("people.badRole", { field: "roles" });
  return JSON.stringify([...new Set(roles)].filter((role) => role !== USER));
}

export function detailsToStore(details: Details): string {
  const field = DETAILS.find((key) => (details[key]?.length ?? 0) > LONGEST_DETAIL);
  if (field) throw new PortalError("form.tooLong", { values: { most: LONGEST_DETAIL }, field });
  return JSON.stringify(Object.fromEntries(DETAILS.map((key) => [key, details[key]?.trim() || undefined])));
}
