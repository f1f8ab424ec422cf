import type { PortalUser } from "./visitor.js";

interface Guarded {
  /** Windows have none: they are as public as their page. */
  public?: boolean;
  roles?: readonly string[] | undefined;
}

/** Whether a page or a window is open to this user, or to a stranger. Roles narrow it even when it is public. */
export function mayView(guarded: Guarded, user: PortalUser | undefined): boolean {
  if (guarded.roles?.length) return guarded.roles.some((role) => user?.roles?.includes(role));
  return guarded.public !== false || user !== undefined;
}
