import type { IncomingHttpHeaders } from "node:http";
import { LRUCache } from "lru-cache";
import { toLanguageTag } from "../../../src/text/locale.js";
import type { DeviceClass } from "../model/index.js";

const FALLBACK = ["en"];
const MOST_LOCALES = 8;
const LONGEST_HEADER = 300;

const parsed = new LRUCache<string, readonly string[]>({ max: 200 });

/** The language tags among `locales`, and never none. */
export function usableLocales(locales: readonly string[]): readonly string[] {
  const tags = [...new Set(locales.flatMap((locale) => toLanguageTag(locale) ?? []))];
  return tags.length ? tags.slice(0, MOST_LOCALES) : FALLBACK;
}

/** The locales of an `Accept-Language` header, the most wanted first. There may be none. */
export function wantedLocales(header: string): string[] {
  const weighed = header
    .slice(0, LONGEST_HEADER)
    .split(",")
    .map((item) => {
      const [tag, weight] = item.split(/;\s*q\s*=/i);
      return { tag: tag!, weight: weight === undefined ? 1 : Number(weight) };
    });
  const wanted = weighed.filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight);
  return wanted.flatMap(({ tag }) => toLanguageTag(tag) ?? []);
}

export function localesOf(headers: IncomingHttpHeaders): readonly string[] {
  const header = headers["accept-language"]?.slice(0, LONGEST_HEADER);
  if (!header) return FALLBACK;
  let locales = parsed.get(header);
  if (!locales) parsed.set(header, (locales = usableLocales(wantedLocales(header))));
  return locales;
}

export function deviceOf(headers: IncomingHttpHeaders): DeviceClass {
  const agent = headers["user-agent"] ?? "";
  if (headers["sec-ch-ua-mobile"] === "?1") return "phone";
  if (!/Mobi|Android|iPad|Tablet/.test(agent)) return "desktop";
  return agent.includes("Mobi") && !agent.includes("iPad") ? "phone" : "tablet";
}
