// What pages and screens need to know about signing in. `sign-in/` provides it.
import type { IncomingMessage } from "node:http";
import type { Person } from "../accounts/index.js";
import type { PortalPage } from "../site/index.js";

/** The header's links. Each has the portal's prefix, and one that is left out is not offered. */
export interface AccountLinks {
  signIn?: string;
  /** A form that is posted, with these hidden fields. */
  signOut?: { action: string; fields?: Record<string, string> };
  account?: string;
  administration?: string;
  editPage?: string;
}

export interface Identity {
  /**
   * Who made the request. It may depend only on cookies with "wsrp" in their names, since those are the ones that a
   * sandboxed frame's ticket carries.
   */
  identify(request: IncomingMessage): Promise<Person | undefined>;
  /** An anonymous visitor who is refused a page is sent to `signIn`, which should lead back to `url`. */
  links(viewer: { prefix: string; url: string; person: Person | undefined }, page?: PortalPage): AccountLinks;
}
