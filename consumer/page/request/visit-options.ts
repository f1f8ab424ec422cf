import type { DeviceClass, Page, PortalUser } from "../model/index.js";

/** What a host tells the engine about a request. */
export interface VisitOptions {
  page: Page;
  /** The page's URL with no state and no closing slash: `/pages/home`, or an absolute URL. */
  base: string;
  /** What follows the base in the request's URL, undecoded, with its query. Empty for the default view. */
  path: string;
  user?: PortalUser | undefined;
  /** Whether the browser's connection is HTTPS. */
  secure: boolean;
  /** The default comes from `Accept-Language`. */
  locales?: readonly string[];
  /** The default comes from the request's headers. */
  device?: DeviceClass;
  /**
   * For a partial update: the `path` of what the browser shows now. Only the change that the link makes to its own
   * window is then applied to it, since links of windows that were left alone hold an older page state.
   */
  from?: string | undefined;
  /** Word characters that keep names apart when one document shows a page twice. Actions need the same value. */
  namespaceSalt?: string;
  /** Replaces the visitor's cookie, where the browser sends none. The host must have authenticated it. */
  sessionId?: string;
  /** The host trusts the origin that this request comes from. The cookie is then also sent across sites, on HTTPS. */
  crossOrigin?: boolean;
  /** Shows and changes the windows' shared defaults rather than the user's own. The host checks who may. */
  editDefaults?: boolean;
  /** Passes over the page's and the windows' access rules, for a host that has checked more than they do. */
  unguarded?: boolean;
}
