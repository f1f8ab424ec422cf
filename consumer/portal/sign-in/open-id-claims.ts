// From what a provider says of someone to their name, roles and profile here.
import type { Details, OpenIdUser, RolesProblem } from "../accounts/index.js";
import type { OpenIdSettings } from "./settings.js";

export type Claims = Record<string, unknown>;

const DETAIL_CLAIMS: Partial<Record<keyof Details, string>> = {
  given: "given_name",
  family: "family_name",
  email: "email",
  phone: "phone_number",
};

/** A claim's name may itself hold dots, as a URL does. */
function claimAt(claims: Claims, path: string): unknown {
  return claims[path] ?? path.split(".").reduce<unknown>((value, key) => (value as Claims | undefined)?.[key], claims);
}

export const asText = (value: unknown): string | undefined => (typeof value === "string" && value.trim()) || undefined;

/** An address that its owner has not confirmed is only something that they typed. */
const confirmed = (claims: Claims): Claims =>
  claims.email_verified === false ? { ...claims, email: undefined } : claims;

/** By default, AD FS gives only `upn`. */
const nameIn = (claims: Claims, { nameClaim }: OpenIdSettings): string | undefined =>
  [nameClaim, "email", "upn"].map((claim) => asText(claimAt(confirmed(claims), claim))).find(Boolean);

function rolesProblemIn(claims: Claims, { roles, rolesClaim }: OpenIdSettings): RolesProblem | undefined {
  if (Object.keys(roles).length === 0 || (claimAt(claims, rolesClaim) ?? undefined) !== undefined) return undefined;
  // For someone in over 200 groups, Entra ID says where the list can be fetched, or only that there is one.
  const elsewhere = (claims._claim_names as Claims | undefined)?.[rolesClaim];
  return elsewhere || (rolesClaim === "groups" && claims.hasgroups) ? "overage" : "missing";
}

/** Whether these claims alone settle the name and the roles. */
export const isComplete = (claims: Claims, settings: OpenIdSettings): boolean =>
  nameIn(claims, settings) !== undefined && rolesProblemIn(claims, settings) !== "missing";

export function identityOf(claims: Claims & { iss: string; sub: string }, settings: OpenIdSettings): OpenIdUser {
  const groups = [claimAt(claims, settings.rolesClaim)].flat();
  const details = Object.entries(DETAIL_CLAIMS)
    .map(([detail, claim]) => [detail, asText(claimAt(confirmed(claims), claim))?.slice(0, 200)])
    .filter(([, value]) => value);
  return {
    issuer: claims.iss,
    subject: claims.sub,
    name: nameIn(claims, settings) ?? claims.sub,
    roles: Object.entries(settings.roles).flatMap(([group, roles]) => (groups.includes(group) ? roles : [])),
    rolesProblem: rolesProblemIn(claims, settings),
    details: Object.fromEntries(details) as Details,
  };
}
