// What a producer is told about a user: no more than its settings allow.
import type { UserContext } from "../../../src/protocol/types.js";
import { digest, type PortalUser, type ProducerSettings } from "../model/index.js";

const LONGEST_KEY = 255;

function pick(source: object, prefix: string, allowed: readonly string[]): object | undefined {
  const entries = Object.entries(source).flatMap(([name, value]: [string, unknown]) => {
    const path = prefix + name;
    if (allowed.includes(path)) return [[name, value] as const];
    const leadsOn = typeof value === "object" && value && allowed.some((field) => field.startsWith(`${path}/`));
    const part = leadsOn ? pick(value, `${path}/`, allowed) : undefined;
    return part ? [[name, part] as const] : [];
  });
  return entries.length ? Object.fromEntries(entries) : undefined;
}

export function userKeyOf(name: string): string {
  return name.length > LONGEST_KEY ? digest(name) : name;
}

export function userContextOf(user: PortalUser, { userCategories, profileFields }: ProducerSettings): UserContext {
  const mapped = (user.roles ?? []).flatMap((role) =>
    Object.hasOwn(userCategories, role) ? userCategories[role]! : [],
  );
  return {
    userContextKey: userKeyOf(user.name ?? user.id),
    userCategories: mapped.length ? [...new Set(mapped)].sort() : undefined,
    profile: user.profile && pick(user.profile, "", profileFields),
  };
}
