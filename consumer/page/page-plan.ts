// What follows from a page's settings alone, worked out once.
import { digest } from "./digest.js";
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

export interface PagePlan {
  key: string;
  windows: ReadonlyMap<string, PlacedWindow>;
  settings: readonly WindowSettings[];
  hasGuardedWindows: boolean;
}

const plans = new WeakMap<Page, PagePlan>();

function place(pageKey: string, settings: WindowSettings): PlacedWindow {
  const key = `${pageKey}/${settings.id}`;
  const namespace = `w${Buffer.from(digest(key), "base64url").toString("hex", 0, 5)}_`;
  return { id: settings.id, settings, pageKey, key, namespace };
}

export function planOf(page: Page): PagePlan {
  let plan = plans.get(page);
  if (!plan) {
    const key = page.key ?? page.name;
    const settings = page.columns.flat();
    const windows = new Map(settings.map((window) => [window.id, place(key, window)]));
    plan = { key, windows, settings, hasGuardedWindows: settings.some((window) => window.roles?.length) };
    plans.set(page, plan);
  }
  return plan;
}
