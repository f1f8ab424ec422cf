import type { Numeric } from "../../src/settings/options.js";

/** Bounds on sizes, counts and times. A size is a number of bytes, or text such as `"16MB"`. */
export interface PageLimitOptions {
  /** A form posted to a portlet, its uploads included. Default: 32 MB. */
  formBytes?: Numeric;
  /** The fields and files of one form. Default: 10,000. */
  formFields?: Numeric;
  /** Page state in a URL. Longer state is stored, and the URL refers to it. Default: 1800. */
  urlStateBytes?: Numeric;
  /** The state of one page, in its URL or stored. Default: 1 MB. */
  stateBytes?: Numeric;
  /** All stored page states together. The oldest go first. Default: 512 MB. */
  storedStateBytes?: Numeric;
  /** How long a URL that refers to stored state works. Default: 30 days. */
  storedStateSeconds?: Numeric;
  /** The markup cache of one process. Default: 64 MB. */
  markupCacheBytes?: Numeric;
  /** The longest that markup is cached, whatever its portlet asks for. Default: 1 day. */
  markupCacheSeconds?: Numeric;
  /** The largest broken fragment that is repaired. A larger one is refused. Default: 2 MB. */
  repairBytes?: Numeric;
  /** The windows that missed the assembly timeout and whose markup is held for the browser. Default: 2000. */
  lateWindows?: Numeric;
  /** The markup of those late windows together. Default: 32 MB. */
  lateBytes?: Numeric;
  /** How long a late window's markup waits for the browser. Default: 120. */
  lateSeconds?: Numeric;
  /** The rounds of events, each caused by the one before, after one action. Default: 8. */
  eventGenerations?: Numeric;
  /** The events delivered after one action. Default: 200. */
  events?: Numeric;
  /** The time for delivering all the events of one action. Default: 30. */
  eventSeconds?: Numeric;
  /** One visitor's actions on one window that may wait for an earlier one. Default: 16. */
  waitingActions?: Numeric;
  /** A resource whose URLs need rewriting, once decompressed. Default: 16 MB. */
  rewrittenResourceBytes?: Numeric;
  /** The URLs in one proxied stylesheet that lead to its own origin. Default: 20,000. */
  stylesheetUrls?: Numeric;
  /** The redirects followed for one resource. Default: 5. */
  resourceRedirects?: Numeric;
  /** The idle time after which a visitor's sessions with producers end. Default: 1 hour. */
  sessionIdleSeconds?: Numeric;
  /** Visitors' sessions with producers. The longest idle end first. Default: 200,000. */
  sessions?: Numeric;
  /** How long an anonymous visitor's preferences are kept after their last use. Default: 90 days. */
  anonymousSeconds?: Numeric;
  /** The windows that anonymous visitors have personalised. The longest unused go first. Default: 200,000. */
  anonymousWindows?: Numeric;
  /** How long preferences are kept for a window that is no longer on its page. Default: 30 days. */
  removedWindowSeconds?: Numeric;
  /** For how long destroying an unused clone at its producer is tried. Default: 30 days. */
  retiredCloneSeconds?: Numeric;
  /** The visitors whose sessions and preferences are also held in memory. Default: 10,000. */
  cachedVisitors?: Numeric;
  /** The characters of a title that a visitor gives a window. Default: 200. */
  titleLength?: Numeric;
  /** How often what has expired is released and deleted. Default: 60. */
  sweepSeconds?: Numeric;
}
