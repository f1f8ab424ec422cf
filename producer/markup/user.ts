// The end user, as a portlet sees them.
import type { User } from "../../src/container/invocation.js";
import type { UserContext, UserProfile } from "../../src/protocol/types.js";
import type { Identity } from "../access/authenticator.js";
import { isSignedIn, namesUser } from "./authentication.js";

/** A user context in the form that a session keeps. */
export interface KnownUser {
  key: string;
  roles: string[];
  attributes: Record<string, string>;
}

/** The start of a WSRP profile path, and of the P3P name that Java gives it. The rest is alike in both. */
const PATHS: [item: string, attribute: string][] = [
  ["name/nickname", "user.name.nickName"],
  ["name/", "user.name."],
  ["gender", "user.gender"],
  ["employerInfo/employer", "user.employer"],
  ["employerInfo/department", "user.department"],
  ["employerInfo/jobtitle", "user.jobtitle"],
  ["homeInfo/", "user.home-info."],
  ["businessInfo/", "user.business-info."],
];

const AUTH_TYPES = new Map([
  ["wsrp:password", "FORM"],
  ["wsrp:certificate", "CLIENT_CERT"],
]);

/** The profile item to ask consumers for, given an attribute that an application declares. */
export function profileItemOf(attribute: string): string | undefined {
  if (attribute.startsWith("user.bdate")) return "bdate";
  const match = PATHS.find(([, start]) => attribute.startsWith(start));
  return match && match[0] + attribute.slice(match[1].length).replaceAll(".", "/");
}

function birthAttributes(date: Date): Record<string, string> {
  const parts = {
    "": date.getTime(),
    ".ymd.year": date.getUTCFullYear(),
    ".ymd.month": date.getUTCMonth() + 1,
    ".ymd.day": date.getUTCDate(),
    ".hms.hour": date.getUTCHours(),
    ".hms.minute": date.getUTCMinutes(),
    ".hms.second": date.getUTCSeconds(),
  };
  return Object.fromEntries(Object.entries(parts).map(([name, value]) => [`user.bdate${name}`, String(value)]));
}

function profileAttributes({ bdate, ...profile }: UserProfile): Record<string, string> {
  const attributes = bdate ? birthAttributes(bdate) : {};
  const visit = (part: object, prefix: string): void => {
    for (const [name, value] of Object.entries(part)) {
      const path = prefix + name;
      if (typeof value === "string") {
        const match = PATHS.find(([start]) => path.startsWith(start));
        if (match) attributes[match[1] + path.slice(match[0].length).replaceAll("/", ".")] = value;
      } else if (name !== "extensions") visit(value as object, `${path}/`);
    }
  };
  visit(profile, "");
  return attributes;
}

export function knowUser({ userContextKey, userCategories = [], profile }: UserContext): KnownUser {
  return { key: userContextKey, roles: userCategories, attributes: profile ? profileAttributes(profile) : {} };
}

/** What a token says comes before what the user context claims. A user who did not sign in has no name. */
export function toPortletUser(
  context: KnownUser | undefined,
  authentication: string,
  { account, user, needsToken }: Identity,
): User {
  const known = needsToken && !(account && user) ? undefined : context;
  const signedIn = isSignedIn(authentication);
  const name = user?.name ?? (signedIn && known && namesUser(known.key) ? known.key : undefined);
  const authType = name && signedIn ? (AUTH_TYPES.get(authentication) ?? authentication) : undefined;
  const attributes = user?.attributes ? { ...known?.attributes, ...user.attributes } : known?.attributes;
  return { name, authType, roles: user?.roles ?? known?.roles, attributes };
}
