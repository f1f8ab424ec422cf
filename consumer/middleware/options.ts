// The options of `remotePortlets` and of its pages, as a program writes them. settings.ts has their schemas.
import type { IncomingMessage } from "node:http";
import type { Log } from "../../src/observe/log.js";
import type { Flag, Numeric, Secret } from "../../src/settings/options.js";
import type { ProducerConnectionOptions } from "../client/remote/index.js";
import type { PortalUser } from "../page/model/index.js";
import type { PageLimitOptions } from "./limit-options.js";

/** One producer: how to reach it, and how pages treat it. */
export interface PageProducerOptions extends ProducerConnectionOptions {
  /** For how long after it expired cached markup may stand in for a failed call, marked as stale. Default: never. */
  staleSeconds?: Numeric;
  /** The origins besides the producer's own from which its resources may be fetched. Default: none. */
  resourceOrigins?: string[];
  /** The names of the browser's cookies to pass on to the producer, such as that of a single sign-on. Default: none. */
  forwardCookies?: string[];
  /** Folders on the producer, such as `/app/gwt/`, in which its scripts may ask for any file. Default: none. */
  resourcePaths?: string[];
  /** Headers besides the usual ones that pass, both ways, between the browser and its resources. Default: none. */
  resourceHeaders?: string[];
  /** For each of your roles, the producer's user categories that it maps to. Default: none. */
  userCategories?: Record<string, string | string[]>;
  /** The profile fields that the producer may see, such as `name/given`, or `name` for all below it. Default: none. */
  profileFields?: string[];
  /** Only the portal has sandboxed frames, so `none` is the one value, and the default. */
  isolation?: "none";
  /** Every update here loads the page, so `page` is the one value, and the default. */
  updates?: "page";
  /** Only the portal has a dark theme, so `theme` is the one value, and the default. */
  surface?: "theme";
  /** Keep the registration and make no calls. Default: `false`. */
  disabled?: Flag;
}

/** The words of placeholders and notices, as plain text. Each defaults to an English sentence. */
export interface PlaceholderTexts {
  /** For a window that has missed the assembly timeout. Default: "This is taking longer than usual." */
  loading?: string;
  /** The link beside that, for browsers without script. Default: "Load it now". */
  load?: string;
  /** For a timeout with no `timeoutMessage`. Default: "This portlet did not answer in time." */
  timeout?: string;
  /** For any other failure. Default: "This portlet is not available just now." */
  error?: string;
  /** Above a stale copy. Default: "This portlet is not answering, so this is an earlier copy." */
  stale?: string;
  /** After an action that the portlet refused. Default: "The portlet could not carry out your request." */
  actionFailed?: string;
  /** After an action that was not sent. Default: "Your request was not sent, and nothing was changed." */
  actionNotSent?: string;
  /** After an action that got no answer. Default: "No answer came, so your request may or may not have been…". */
  outcomeUnknown?: string;
}

/**
 * How to reach producers, and where to keep what they give out. With neither `data` nor `database`, that is memory.
 *
 * @example
 * const options: RemotePortletsOptions = { producers: [{ name: "hr", wsdl }], data: "./data" };
 */
export interface RemotePortletsOptions<Request = IncomingMessage> {
  /** The producers whose portlets your pages show. No two may have the same name. */
  producers: PageProducerOptions[];
  /** A folder for registrations, sessions and preferences. Default: none, and they are lost at exit. */
  data?: string;
  /** A `postgres://` URL in place of `data`, for several instances. Default: none. */
  database?: Secret;
  /** Who has signed in to your application. Default: every visitor is anonymous. */
  user?: (request: Request) => PortalUser | undefined | null | Promise<PortalUser | undefined | null>;
  /** What a reverse proxy takes off the front of each path, such as `/intranet`. Default: nothing. */
  pathPrefix?: string;
  /** Where links and pages go that a portlet wants secure. Default: links go to https on this host, and pages stay. */
  secureOrigin?: string;
  /** The words of placeholders and notices. Default: English. */
  texts?: PlaceholderTexts;
  /** Bounds on sizes, counts and times. Each has its own default. */
  limits?: PageLimitOptions;
  /** `console` or a pino logger. Default: warnings go to standard error. */
  log?: Log;
}

/** One portlet on a page. */
export interface PortletWindowOptions {
  /** Names the window in its page, in up to 100 letters, digits, `.`, `-` and `_`. Preferences are kept under it. */
  id: string;
  /** The `name` of one of the producers. */
  producer: string;
  /** The producer's handle of the portlet, as `wsrp probe` lists it. */
  portlet: string;
  /** The window's title. Default: the portlet's own. */
  title?: string;
  /** The window's short title. Default: the portlet's own. */
  shortTitle?: string;
  /** The deadline of each call for this window. Default: the producer's. */
  timeoutSeconds?: Numeric;
  /** Plain text for when that deadline has passed. Default: the producer's. */
  timeoutMessage?: string;
  /** Only users with one of these roles may see and use the window. Default: all who may see the page. */
  roles?: string[];
  /** This window's defaults for the portlet's preferences. Default: the portlet's own. */
  preferences?: Record<string, string | number | boolean | (string | number | boolean)[]>;
}

/**
 * The windows of one of your pages.
 *
 * @example
 * const page: PortletPageOptions = { name: "home", windows: [{ id: "pay", producer: "hr", portlet: "Payslip" }] };
 */
export interface PortletPageOptions {
  /** Names the page, in up to 100 letters, digits, `.`, `-` and `_`. Preferences are kept under it. */
  name: string;
  /** The page's windows. No two may have the same id. */
  windows: PortletWindowOptions[];
  /** With `false`, a request with no user is refused with 401. Default: `true`. */
  public?: Flag;
  /** Only users with one of these roles may see the page. Default: no role is needed. */
  roles?: string[];
  /** Windows that are not ready after this long show a placeholder and fill in later. Default: wait for all. */
  assemblyTimeoutSeconds?: Numeric;
}
