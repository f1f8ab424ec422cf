import type { CacheKeys } from "../markup/index.js";
import { forwardedCookies, type PageRequest } from "../request/index.js";
import type { ConnectedWindow } from "../window/index.js";

function sharedKey({ host, options, state, urls, device, locales }: PageRequest, window: ConnectedWindow): string {
  const { userContext: user, resolved } = window;
  const { own, defaults } = resolved;
  const publicValues = state.publicValuesFor(window.portlet);
  const clone = own && (resolved.source === own || options.editDefaults) ? `${own.owner} ${own.version}` : "";
  return (
    `${window.key} ${window.namespace} ${window.producer.serial} ${window.connection.registrationId} ${device} ${host} ` +
    `${options.secure} ${options.editDefaults === true} ${locales.join()} ${urls.segmentOf(window.id)} ` +
    `${defaults?.version ?? 0} ${clone} ${publicValues ? JSON.stringify(publicValues) : ""} ` +
    `${user ? JSON.stringify(user.userCategories ?? []) : ""}\n${window.settings.portlet}`
  );
}

/**
 * The names under which a window's markup is cached: all that getMarkup tells the producer, and for markup that is
 * not shared, who asks. Only the last part can hold a line break, so no two requests can spell one key.
 */
export class WindowCacheKeys implements CacheKeys {
  readonly window: string;
  #shared: string | undefined;

  constructor(
    private readonly request: PageRequest,
    private readonly connected: ConnectedWindow,
  ) {
    this.window = connected.key;
  }

  get shared(): string {
    return (this.#shared ??= sharedKey(this.request, this.connected));
  }

  personal(): string {
    const { http, visitor } = this.request;
    const { userContext: user, producer } = this.connected;
    const forwarded = forwardedCookies(http, producer.settings.forwardCookies);
    return `#${visitor.session} ${JSON.stringify(forwarded)} ${user ? JSON.stringify(user) : ""}\n${this.shared}`;
  }

  owner(): string {
    return this.request.visitor.owner;
  }
}
