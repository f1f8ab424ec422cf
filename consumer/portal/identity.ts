// What the visitors' side of the portal needs to know about who is signed in.
import type { IncomingMessage } from "node:http";
import type { PortalUser } from "../page/types.js";
import type { PortalPage } from "./settings.js";
import type { Viewer } from "./viewer.js";

export interface Person extends PortalUser {
  displayName: string;
  /** Sees the real cause beside a placeholder. */
  administrator: boolean;
}

/** Each is a URL with the portal's prefix. What is left out is not offered. */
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
   * Who made the request. It is asked on each one, so it answers without a promise when it can. It may depend only on
   * cookies with "wsrp" in their names: those are the ones that a sandboxed frame's ticket carries.
   */
  identify(request: IncomingMessage): Person | undefined | Promise<Person | undefined>;
  /** For the header. A stranger who is refused a page is sent to `signIn`, which should lead back to `viewer.url`. */
  links(viewer: Viewer, page?: PortalPage): AccountLinks;
}
