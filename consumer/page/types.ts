// What passes between the engine and its hosts: the portal, the publishing routes and the middleware.
import type { UserProfile } from "../../src/protocol/types.js";
import type { Page, WindowSettings } from "./settings.js";

/**
 * Someone who has signed in.
 *
 * @example
 * const user: PortalUser = { id: "user-a", roles: ["staff"], profile: { name: { given: "A" } } };
 */
export interface PortalUser {
  /** Stable, and never given to anyone else. Preferences are kept under it. */
  id: string;
  /** What producers know the user by. The default is the id. */
  name?: string;
  roles?: readonly string[];
  /** A producer gets only the fields that its `profileFields` lists. */
  profile?: UserProfile;
}

export type DeviceClass = "desktop" | "tablet" | "phone";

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

export interface WindowView {
  /** Such as `wsrp:view`. */
  mode: string;
  /** Such as `wsrp:normal`. */
  windowState: string;
}

/** Why a window has no fresh markup. */
export type FailureReason = "timeout" | "unavailable" | "disabled" | "missing" | "insecure" | "failed";

/** What became of the last action on a window, when it did not succeed. */
export type ActionNotice = "failed" | "not-sent" | "unknown";

export interface WindowResult extends WindowView {
  id: string;
  /** `loading`: it missed the assembly timeout, and `lateUrl` will have it. */
  state: "ready" | "loading" | "timeout" | "error";
  /** Plain text. */
  title: string;
  shortTitle: string;
  /** The titles that the visitor chose. */
  personal?: Titles;
  /** Whether there is anything for `reset` to undo. */
  personalised: boolean;
  /** Rewritten, and safe to put inside an element. Empty unless the window is ready. */
  markup: string;
  locale?: string;
  /** Those that the title bar may offer, the current ones included. */
  modes: readonly string[];
  windowStates: readonly string[];
  /** The markup is an expired copy that stands in for a failed call. */
  stale: boolean;
  reason?: FailureReason;
  /** The operator's timeout message, as plain text. Without one, the host words `reason` itself. */
  message?: string;
  /** The real cause. It may hold a producer's text, and is for administrators only. */
  cause?: string;
  notice?: ActionNotice;
  /** A view of this page that waits for the calls already made, instead of making them again. */
  lateUrl?: string;
  /** For a waterfall, in milliseconds from the start of `render`. */
  timing: { start: number; end: number; source: "producer" | "cache" | "revalidated" | "none" };
}

export interface Titles {
  title?: string;
  shortTitle?: string;
}

export type WindowTitles = Pick<WindowResult, "title" | "shortTitle" | "personal" | "personalised">;

export interface ActionOutcome {
  status: "done" | ActionNotice;
  /** Where to send the browser, with a 303. */
  location: string;
  /** The portlet redirected, so `location` need not be a view of this page. */
  redirected: boolean;
  /** The ids of the windows that may now look different. */
  affected: string[];
  /** The view that follows, for a host that renders it in the same response. */
  next: Visit;
}

/** One request for a page. Nothing has been asked of any producer yet, and the visitor's cookie is already set. */
export interface Visit {
  readonly kind: "view" | "action" | "resource";
  readonly page: Page;
  /** The windows that this visitor may see, in the page's order. */
  readonly windows: readonly WindowSettings[];
  /** The window whose link, form or resource this is. */
  readonly target: WindowSettings | undefined;
  /** The window that is maximised or solo. */
  readonly focus: WindowSettings | undefined;
  /** This view's own URL: the base and then `path`. */
  readonly url: string;
  readonly path: string;
  /** This view at `secureOrigin`, if it came by HTTP and one of its portlets asks for secure transport. */
  readonly secureUrl: string | undefined;
  readonly device: DeviceClass;
  /** With `from`, the windows that differ from it; else all. */
  readonly affected: string[];
  /** Names this browser's session. A secret: give it out only sealed, and take it back as `sessionId`. */
  readonly sessionId: string;
  /** Proves that a request comes from one of this visitor's pages. For the host's own forms. */
  readonly token: string;
  /** Throws a 403 unless `token` is this visitor's. */
  checkToken(token: unknown): void;

  viewOf(windowId: string): WindowView;
  /** The best title that is known without waiting, for a placeholder. */
  titleOf(windowId: string): string;
  /** The titles with the visitor's own, and with no call to the producer. */
  titlesOf(windowId: string): Promise<WindowTitles>;
  /** The URL of this page with one window's mode or window state changed. */
  urlFor(windowId: string, change: Partial<WindowView>): string;
  /** The same visit with its URLs under another base. */
  at(base: string): Visit;

  /**
   * Renders windows in parallel, by default the focus or else all, and calls `onWindow` once for each as it is ready.
   * Ends by the page's assembly timeout. A window's failure is its result; only `onWindow` can make this reject.
   */
  render(onWindow: (result: WindowResult) => void, windowIds?: readonly string[]): Promise<void>;
  /** For an action: checks its token, reads the form, performs it and delivers events. Writes no response. */
  act(): Promise<ActionOutcome>;
  /** For a resource: writes the whole response, or throws a `PageError` before it has begun. */
  serveResource(): Promise<void>;

  /** Sets the visitor's own titles for a window. An empty one is removed. */
  setTitles(windowId: string, titles: Titles): Promise<void>;
  /** Drops the visitor's preferences and titles for a window; with `editDefaults`, the window's defaults. */
  reset(windowId: string): Promise<void>;
}
