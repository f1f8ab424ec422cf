// What `createProducer` takes. The compiler holds these interfaces to the schemas of settings.ts.
import type { Log } from "../src/observe/log.js";
import type { Flag, Numeric } from "../src/settings/options.js";
import type { AuthenticationOptions } from "./access/options.js";
import type { ProducerLimitOptions } from "./limit-options.js";

/**
 * The settings of `wsrp producer`, less those of the HTTP server. Paths start from the working folder.
 *
 * @example
 * const options: ProducerOptions = { applications: ["./hr"], data: "./data", registration: { mode: "required" } };
 */
export interface ProducerOptions {
  /** The folders and archives of portlet applications. The default is none. */
  applications?: string[] | undefined;
  /** A folder whose applications are served as they come and go. The default is `deploy` in the data folder. */
  deploy?: string | undefined;
  /** A folder for a SQLite store. By default, with no `database` either, everything is lost at exit. */
  data?: string | undefined;
  /** A `postgres://` URL, which any number of instances may share. The default is none. */
  database?: string | undefined;
  /** The URL by which consumers reach the producer's root. The default is taken from each request. */
  publicUrl?: string | undefined;
  /** Believe `X-Forwarded-*` headers. Only for a server behind a reverse proxy. The default is false. */
  trustProxy?: Flag | undefined;
  /** Reload applications on save, and show their errors in the window. The default is false. */
  development?: Flag | undefined;
  /** Refuse an application whose descriptors cause warnings. The default is false. */
  strict?: Flag | undefined;
  /**
   * `worker` runs each application in a thread of its own, where a loop, an exit or a leak stops no other. A map sets
   * it for single applications, by name. The default is `none`.
   */
  isolation?: "none" | "worker" | Record<string, "none" | "worker"> | undefined;
  /** How consumers register. By default they may, and need not. */
  registration?: RegistrationOptions | undefined;
  /** How consumers are authenticated. By default they are not. */
  authentication?: AuthenticationOptions | undefined;
  /** Portlet sessions. By default they end after half an hour without use. */
  sessions?: SessionOptions | undefined;
  /** The lifetimes of registrations, clones and exports. By default only exports end. */
  leases?: LeaseOptions | undefined;
  /** Ask consumers for URL templates, so that they need not rewrite markup. The default is false. */
  urlTemplates?: Flag | undefined;
  /** Settings of single portlets, by handle, such as `hr.Leave`. The default is none. */
  portlets?: Record<string, PortletOptions> | undefined;
  /** Whether `/` shows the portlets. The default is yes, to whoever could call them. */
  testPage?: Flag | undefined;
  /** Bounds on sizes, counts and times. Each has a default. */
  limits?: ProducerLimitOptions | undefined;
  /** A `pino` logger, or `console`. The default writes to standard error. */
  log?: Log | undefined;
  /** The clock for leases, sessions and tokens, in milliseconds since the epoch. The default is `Date.now`. */
  now?: (() => number) | undefined;
}

/**
 * How consumers register.
 *
 * @example
 * const registration: RegistrationOptions = { mode: "required", properties: [{ name: "licence" }] };
 */
export interface RegistrationOptions {
  /** Whether consumers may register, must register, or must get a handle from the operator. The default is `open`. */
  mode?: "open" | "required" | "out-of-band" | undefined;
  /** What consumers are asked when they register. The default is nothing. */
  properties?: RegistrationPropertyOptions[] | undefined;
  /** Checks the properties: a function, or a module whose default export is one. The default accepts all. */
  check?: string | RegistrationCheck | undefined;
}

/**
 * One question for consumers that register.
 *
 * @example
 * const site: RegistrationPropertyOptions = { name: "site", label: "Your site", required: false };
 */
export interface RegistrationPropertyOptions {
  /** A plain name, or `{namespace}name`. */
  name: string;
  /** What the consumer's administrator sees beside the field. The default is the name. */
  label?: string | undefined;
  /** Help for filling it in. The default is none. */
  hint?: string | undefined;
  /** Whether a consumer must give a value. The default is true. */
  required?: Flag | undefined;
}

/**
 * Checks the properties of a registration. It returns a text for the consumer to refuse them, and nothing to accept.
 *
 * @example
 * const check: RegistrationCheck = ({ properties }) => (properties.licence === "A-1" ? undefined : "unknown licence");
 */
export type RegistrationCheck = (registration: {
  consumerName: string;
  /** The account that the consumer authenticated as, if any. */
  account: string | undefined;
  properties: Record<string, string>;
}) => string | boolean | void | Promise<string | boolean | void>;

/**
 * Portlet sessions.
 *
 * @example
 * const sessions: SessionOptions = { idleSeconds: 600, initCookie: "perUser" };
 */
export interface SessionOptions {
  /** How long an unused session lasts, unless its portlet says. The default is 1800. */
  idleSeconds?: Numeric | undefined;
  /** Whether consumers must call initCookie, and for whom. The default is `none`. */
  initCookie?: "none" | "perUser" | "perGroup" | undefined;
}

/**
 * The lifetimes of what consumers keep here, in seconds.
 *
 * @example
 * const leases: LeaseOptions = { cloneSeconds: 365 * 86_400 };
 */
export interface LeaseOptions {
  /** The longest lease of a registration. The default is no end. */
  registrationSeconds?: Numeric | undefined;
  /** The longest lease of a clone. The default is no end. */
  cloneSeconds?: Numeric | undefined;
  /** The longest lease of an export by reference. The default is a week. */
  exportSeconds?: Numeric | undefined;
  /** How long what has expired can still be renewed. The default is a week. */
  suspendedSeconds?: Numeric | undefined;
}

/**
 * The operator's settings for one portlet, which win over its descriptor.
 *
 * @example
 * const leave: PortletOptions = { timeoutSeconds: 5, timeoutMessage: "Try again later." };
 */
export interface PortletOptions {
  /** The deadline for rendering it. The default is its descriptor's, or else `limits.callSeconds`. */
  timeoutSeconds?: Numeric | undefined;
  /** Plain text to show when it misses the deadline. The default is its descriptor's, or else a fault. */
  timeoutMessage?: string | undefined;
  /** Whether it has forms with method GET. The default is its descriptor's, or else false. */
  usesMethodGet?: Flag | undefined;
}
