// A page's title in the language that suits a visitor.
import { LRUCache } from "lru-cache";
import { matchLocale } from "../../../src/text/locale.js";
import { wantedLocales } from "../../page/index.js";
import type { PortalPage } from "./settings.js";

/** `locale` is absent for the page's own `title`, which is in the site's language. */
export function titleFor(
  { name, title, titles = {} }: PortalPage,
  wanted: readonly string[],
  siteLanguage: string,
): { title: string; locale?: string } {
  const offered = [...Object.keys(titles), siteLanguage];
  // One locale at a time, so that `fr-CA, en` prefers any French to an exact English.
  const locale = [...wanted, siteLanguage].map((one) => matchLocale([one], offered)).find(Boolean)!;
  return Object.hasOwn(titles, locale) ? { title: titles[locale]!, locale } : { title: title || name };
}

const NONE: readonly string[] = [];
const choosers = new WeakMap<readonly PortalPage[], (header: string) => readonly string[]>();

function chooserFor(pages: readonly PortalPage[], siteLanguage: string): (header: string) => readonly string[] {
  const translated = new Set(pages.flatMap(({ titles = {} }) => Object.keys(titles)));
  if (translated.size === 0) return () => NONE;
  const offered = [...translated, siteLanguage];
  const chosen = new LRUCache<string, readonly string[]>({
    max: 200,
    memoMethod: (header) => [...new Set(wantedLocales(header).flatMap((one) => matchLocale([one], offered) ?? []))],
  });
  return (header) => chosen.memo(header);
}

/** Of the languages in an Accept-Language header, those that some title has. Menus are cached under the result. */
export function titleLocalesOf(
  pages: readonly PortalPage[],
  header: string | undefined,
  siteLanguage: string,
): readonly string[] {
  let choose = choosers.get(pages);
  if (!choose) choosers.set(pages, (choose = chooserFor(pages, siteLanguage)));
  return header ? choose(header) : NONE;
}
