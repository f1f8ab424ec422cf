// Roles are compared exactly, so `Staff` is not `staff`. These find such twins, for whoever is about to make them.
import { foldName } from "./account.js";

/** The groups of roles that look alike. */
export function twinsAmong(roles: Iterable<string>): string[][] {
  const groups = new Map<string, string[]>();
  for (const role of new Set(roles)) groups.set(foldName(role), [...(groups.get(foldName(role)) ?? []), role]);
  return [...groups.values()].filter((group) => group.length > 1);
}

/** Each of `given` that is not yet in use and looks like another role, with that role. */
export function newTwins(given: string[], inUse: string[]): { role: string; known: string }[] {
  return twinsAmong([...inUse, ...given]).flatMap(([known, ...others]) =>
    others.filter((role) => !inUse.includes(role)).map((role) => ({ role, known: known! })),
  );
}
