// Gives each window of a page its keys and its namespace, once for each version of the page.
import { digest } from "./ids.js";
import type { Page, WindowSettings } from "./settings.js";

export interface PlacedWindow {
  id: string;
  settings: WindowSettings;
  pageKey: string;
  /** Tells this window from every other of the portal, and is its `portletInstanceKey`. */
  key: string;
  /** Valid at the start of a name in HTML, CSS and JavaScript. */
  namespace: string;
}

export interface PlacedPage {
  key: string;
  windows: ReadonlyMap<string, PlacedWindow>;
  settings: readonly WindowSettings[];
  hasGuardedWindows: boolean;
}

/** A window without a producer is the host's to fill. The engine gives it a title bar, and no markup. */
export const isHostWindow = ({ producer }: WindowSettings): boolean => producer === "";

const placedPages = new WeakMap<Page, PlacedPage>();

function placeWindow(pageKey: string, settings: WindowSettings): PlacedWindow {
  const key = `${pageKey}/${settings.id}`;
  const namespace = `w${Buffer.from(digest(key), "base64url").toString("hex", 0, 5)}_`;
  return { id: settings.id, settings, pageKey, key, namespace };
}

export function placePage(page: Page): PlacedPage {
  let placed = placedPages.get(page);
  if (!placed) {
    const key = page.key ?? page.name;
    const settings = page.columns.flat();
    const windows = new Map(settings.map((window) => [window.id, placeWindow(key, window)]));
    placed = { key, windows, settings, hasGuardedWindows: settings.some((window) => window.roles?.length) };
    placedPages.set(page, placed);
  }
  return placed;
}
