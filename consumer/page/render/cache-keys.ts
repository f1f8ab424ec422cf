import type { CacheKeys } from "../markup/index.js";
import { forwardedCookies, type PageRequest } from "../request/index.js";
import type { ConnectedWindow } from "../window/index.js";

/**
 * The names under which a window's markup is cached: all that getMarkup tells the producer, and for markup that is
 * not shared, who asks. Only the last part can hold a line break, so no two requests can spell one key.
 */
export function cacheKeys(
  { http, host, options, visitor, state, urls, device, locales }: PageRequest,
  window: ConnectedWindow,
): CacheKeys {
  const { userContext: user, resolved } = window;
  const { own, defaults } = resolved;
  const publicValues = state.publicValuesFor(window.portlet);
  const clone = own && (resolved.source === own || options.editDefaults) ? `${own.owner} ${own.version}` : "";
  const forwarded = (): string | undefined => forwardedCookies(http, window.producer.settings.forwardCookies);
  const shared =
    `${window.key} ${window.namespace} ${window.producer.serial} ${window.connection.registrationId} ${device} ${host} ` +
    `${options.secure} ${options.editDefaults === true} ${locales.join()} ${urls.segmentOf(window.id)} ` +
    `${defaults?.version ?? 0} ${clone} ${publicValues ? JSON.stringify(publicValues) : ""} ` +
    `${user ? JSON.stringify(user.userCategories ?? []) : ""}\n${window.settings.portlet}`;
  return {
    window: window.key,
    shared,
    personal: () => `#${visitor.session} ${JSON.stringify(forwarded())} ${user ? JSON.stringify(user) : ""}\n${shared}`,
    owner: () => visitor.owner,
  };
}
