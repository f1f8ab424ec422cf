// Menus are on the path of every page view, so each is written once for a snapshot of the site and a kind of viewer.
import { LRUCache } from "lru-cache";
import { flatCopy } from "../../../../src/text/flat-copy.js";
import type { Html } from "../../../../src/text/html.js";
import type { PortalPage } from "../../site/index.js";
import type { Viewer } from "../viewer.js";
import { menuBar } from "./menu-bar.js";
import { pageHeading } from "./page-heading.js";
import { siteMap } from "./site-map.js";
import { titleLocales } from "./visible-tree.js";

const MOST_CHARACTERS = 8_000_000;

/** Under the site's list of pages. A change makes a new list, and so empties the cache. */
const caches = new WeakMap<readonly PortalPage[], LRUCache<string, string>>();

/** The same for all viewers who get the same menus. */
export function navigationKey(viewer: Viewer): string {
  const { prefix, text, person, standIn } = viewer;
  const who = standIn?.base ?? (person ? JSON.stringify(person.roles ?? []) : "");
  return `${prefix} ${text.locale} ${titleLocales(viewer).join()} ${who}`;
}

function cached(viewer: Viewer, part: string, write: () => Html | false): string {
  let cache = caches.get(viewer.pages);
  if (!cache) {
    cache = new LRUCache({ maxSize: MOST_CHARACTERS, sizeCalculation: (markup, key) => markup.length + key.length });
    caches.set(viewer.pages, cache);
  }
  const key = `${part} ${navigationKey(viewer)}`;
  let markup = cache.get(key);
  if (markup === undefined) cache.set(key, (markup = flatCopy((write() || "").toString())));
  return markup;
}

export const menuBarOf = (viewer: Viewer, current: PortalPage | undefined): string =>
  cached(viewer, `menu/${current?.name ?? ""}`, () => menuBar(viewer, current));

export const pageHeadingOf = (viewer: Viewer, page: PortalPage): string =>
  cached(viewer, `heading/${page.name}`, () => pageHeading(viewer, page));

export const siteMapOf = (viewer: Viewer): string => cached(viewer, "map", () => siteMap(viewer));
