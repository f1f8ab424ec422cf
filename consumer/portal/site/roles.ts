import type { PortalPage } from "./settings.js";
import type { SiteProducer } from "./snapshot.js";

/** Every role that these pages, their windows and these producers name. */
export function rolesIn(pages: readonly PortalPage[], producers: Iterable<Pick<SiteProducer, "settings">>): string[] {
  return [
    ...pages.flatMap((page) => [page, ...page.columns.flat()]).flatMap(({ roles }) => roles ?? []),
    ...[...producers].flatMap(({ settings }) => Object.keys(settings?.userCategories ?? {})),
  ];
}
