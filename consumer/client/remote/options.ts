// A portal's options for one producer, as a program writes them. settings.ts has their schema.
import type { Flag, Numeric, Secret } from "../../../src/settings/options.js";
import type { ClientLimitOptions, WsrpClientOptions } from "../options.js";

/** How to register with a producer. */
export interface RegistrationOptions {
  /** Register when the producer has a registration port. Default: `true`. */
  enabled?: Flag;
  /** The name under which the producer knows us. Default: a unique one, such as `wsrp-portal-hr-5f0c9a1e`. */
  consumerName?: string;
  /**
   * The registration properties that the producer asks for, by local name or as `{namespace}name`. A value is text, a
   * number, a boolean or `{ env: "NAME" }`. Default: none.
   */
  properties?: Record<string, unknown>;
  /** A registration handle that the producer's operator made. It is used as it is. Default: we register. */
  handle?: Secret;
  /** The registration state that came with that handle, in base64. Default: none. */
  state?: Secret;
  /** The lifetime to ask for. Any lease is renewed. Default: none. */
  leaseSeconds?: Numeric;
  /**
   * What to do when the producer no longer knows the registration: `register` again, `wait` for an administrator, or
   * (`auto`) register again only if no saved preferences depend on it. Default: `auto`.
   */
  whenLost?: "auto" | "register" | "wait";
}

/** When to stop calling a producer, or a portlet, that keeps failing. */
export interface BreakerOptions {
  /** The failures in a row after which calls are refused at once. Default: 5. */
  failures?: Numeric;
  /** How long calls are refused before one is tried. Default: 5. */
  openSeconds?: Numeric;
}

/** Bounds on what one producer can cost a portal. */
export interface ProducerLimitOptions extends ClientLimitOptions {
  /** The cookies kept for one visitor and group. The oldest go first. Default: 100. */
  cookies?: Numeric;
  /** The session ids kept for one visitor. The oldest go first. Default: 500. */
  sessions?: Numeric;
  /** The portlets whose failures the breaker remembers. Default: 1000. */
  failingPortlets?: Numeric;
  /** The calls behind the error rate and latencies on the Health screen. Default: 500. */
  recentCalls?: Numeric;
  /** The calls that the SOAP trace keeps. Default: 100. */
  traceEntries?: Numeric;
  /** How much of each message the SOAP trace keeps. Default: 32,768. */
  traceCharacters?: Numeric;
  /** The longest that the SOAP trace stays on. Default: 3600. */
  traceSeconds?: Numeric;
}

/** How a portal reaches one producer, registers with it and watches over it. */
export interface ProducerConnectionOptions extends WsrpClientOptions {
  /** The name by which windows refer to this producer: 1 to 200 characters with no spaces. */
  name: string;
  /** The name that people see. Default: `name`. */
  displayName?: string;
  /** Plain text for a window whose call ran past its deadline. Default: the portal's own text. */
  timeoutMessage?: string;
  /** How to register. Default: with no properties, if the producer has a registration port. */
  registration?: RegistrationOptions;
  /** The locales in which to ask for titles and descriptions. Default: all. */
  locales?: string[];
  /** How often the WSDL and the service description are read again. Default: 300. */
  refreshSeconds?: Numeric;
  /** The longest pause between attempts to connect. Default: 30. */
  retrySeconds?: Numeric;
  /** When to stop calling a producer, or a portlet, that keeps failing. Default: for 5 seconds after 5 failures. */
  breaker?: BreakerOptions;
  /** Bounds on what this producer can cost. Each has its own default. */
  limits?: ProducerLimitOptions;
}
