// Whom a page is opened for, when a designer looks at it as someone else would.
import type { IncomingMessage } from "node:http";
import type { PortalUser, Visit } from "../../page/index.js";
import { PortalError } from "../text/index.js";

/** Takes the place of the person who is signed in. With no `user`, portlets are called as for a stranger. */
export interface CalledAs {
  user?: PortalUser | undefined;
}

/** Such a view is only looked at, so nothing is ever stored for the one who stands in. */
export function refuseChanges({ method }: IncomingMessage, visit: Visit): void {
  if (visit.kind === "action" || (method !== "GET" && method !== "HEAD")) {
    throw new PortalError("viewAs.readOnly", { status: 403 });
  }
}
