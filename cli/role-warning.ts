import type { PortalSettings } from "../consumer/portal/index.js";
import type { Store } from "../src/store/store.js";

/** A role that looks like one in use is only warned of, since a script may mean it. The screens refuse it. */
export async function warnOfTwinRoles(roles: string[], settings: PortalSettings, store: Store): Promise<void> {
  if (roles.length === 0) return;
  const [{ Accounts, BUILT_IN_ROLES, newTwins }, { readSnapshot, rolesIn }] = await Promise.all([
    import("../consumer/portal/accounts/index.js"),
    import("../consumer/portal/site/index.js"),
  ]);
  const { pageList, producers } = await readSnapshot(store, settings);
  const inUse = [
    ...BUILT_IN_ROLES,
    ...rolesIn(pageList, producers.values()),
    ...Object.values(settings.signIn.openId?.roles ?? {}).flat(),
    ...(await new Accounts(store, settings.limits).rolesInUse()),
  ];
  for (const { role, known } of newTwins(roles, inUse))
    console.error(`warning: "${role}" and "${known}" are two different roles, since roles are compared exactly`);
}
