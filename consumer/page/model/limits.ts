import { z } from "zod";
import { bytes, count, longSeconds, seconds } from "../../../src/settings/fields.js";

const MB = 1024 ** 2;
const DAY = 86_400;

export const pageLimits = z.strictObject({
  formBytes: bytes.default(32 * MB).describe("A form posted to a portlet, its uploads included."),
  formFields: count.default(10_000).describe("The fields and files of one form."),
  urlStateBytes: bytes.default(1800).describe("Page state in a URL. Longer state is stored, and the URL refers to it."),
  stateBytes: bytes.default(MB).describe("Page state in all."),
  storedStateBytes: bytes.default(512 * MB).describe("All stored page states together. The oldest go first."),
  storedStateSeconds: longSeconds.default(30 * DAY).describe("How long a URL that refers to stored state works."),
  markupCacheBytes: bytes.default(64 * MB).describe("The markup cache of one instance."),
  markupCacheSeconds: longSeconds.default(DAY).describe("The longest that markup is cached, whatever it asks for."),
  repairBytes: bytes.default(2 * MB).describe("A broken fragment that is still repaired; a larger one is refused."),
  lateWindows: count.default(2000).describe("Late windows whose markup one instance holds for the browser."),
  lateBytes: bytes.default(32 * MB).describe("The markup of those late windows."),
  lateSeconds: seconds.default(120).describe("How long a late window's markup waits for the browser."),
  eventGenerations: count.default(8).describe("Rounds of events, each caused by the last, after one action."),
  events: count.default(200).describe("Events delivered after one action."),
  eventSeconds: seconds.default(30).describe("The time for delivering all the events of one action."),
  waitingActions: count.default(16).describe("One visitor's actions on one window that wait for an earlier one."),
  rewrittenResourceBytes: bytes.default(16 * MB).describe("A resource that needs rewriting, decompressed."),
  stylesheetUrls: count.default(20_000).describe("The URLs in one proxied stylesheet that lead to its own origin."),
  resourceRedirects: count.default(5).describe("Redirects followed for one resource."),
  sessionIdleSeconds: longSeconds.default(3600).describe("Idle time after which a visitor's producer sessions end."),
  sessions: count.default(200_000).describe("Visitors' sessions with producers. The longest idle end first."),
  anonymousSeconds: longSeconds
    .default(90 * DAY)
    .describe("How long an anonymous visitor's preferences are kept after their last use."),
  anonymousWindows: count
    .default(200_000)
    .describe("Windows personalised by anonymous visitors. The longest unused go first."),
  removedWindowSeconds: longSeconds
    .default(30 * DAY)
    .describe("How long preferences are kept for a window that was removed, or has left the configuration."),
  retiredCloneSeconds: longSeconds.default(30 * DAY).describe("For how long destroying an unused clone is tried."),
  cachedVisitors: count.default(10_000).describe("Visitors whose sessions and preferences are also held in memory."),
  titleLength: count.default(200).describe("The characters of a personal title."),
  sweepSeconds: seconds.default(60).describe("How often what has expired is released and deleted."),
});

export type PageLimits = z.output<typeof pageLimits>;
