// One window's markup: take what an action returned, or else look in the cache, call getMarkup, rewrite the links, keep the result.
import { SoapFault, WsrpFault } from "../../../src/protocol/faults.js";
import type { CacheControl, MarkupContext } from "../../../src/protocol/types.js";
import { failureOf } from "../../client/call-error.js";
import {
  isForAll,
  type CacheEntry,
  type CacheKeys,
  type Fragment,
  type MarkupCache,
  type FragmentReader,
} from "../markup/index.js";
import type { WindowResult } from "../model/index.js";
import type { Clones } from "../preferences/index.js";
import type { PageRequest } from "../request/index.js";
import {
  contexts,
  markupParams,
  withCustomisations,
  type ConnectedWindow,
  type ReturnedMarkup,
  type WindowCalls,
} from "../window/index.js";
import { WindowCacheKeys } from "./cache-keys.js";

export interface WindowMarkup {
  fragment: Fragment;
  source: WindowResult["timing"]["source"];
  /** Whether other visitors who wait for the same call may have it. */
  forAll?: boolean;
  /** The failure that a stale copy stands in for. */
  failure?: unknown;
}

/** The cache control of markup that the producer has confirmed. What was made for one user stays theirs. */
function confirmedControl({ control: old }: CacheEntry, control: CacheControl | undefined): CacheControl {
  const userScope = !control || isForAll(control) ? old.userScope : control.userScope;
  return { expires: 0, ...control, userScope, validateTag: control?.validateTag ?? old.validateTag };
}

/** A fault may concern only the visitor whose call it was, so after one, those who waited ask for themselves. */
function unlessPersonal(error: unknown): undefined {
  if (error instanceof SoapFault || failureOf(error) === "internal") return undefined;
  throw error;
}

export class WindowRenderer {
  constructor(
    private readonly calls: WindowCalls,
    private readonly cache: MarkupCache,
    private readonly returned: ReturnedMarkup,
    private readonly fragments: FragmentReader,
    private readonly clones: Clones,
  ) {}

  async render(request: PageRequest, window: ConnectedWindow, deadline: number): Promise<WindowMarkup> {
    const returned = this.returned.mayHave(request, window) && (await this.returned.take(request, window));
    if (returned) return { fragment: await this.fragments.read(returned, window), source: "producer" };
    const keys = new WindowCacheKeys(request, window);
    const now = Date.now();
    const cached = this.cache.find(keys, !request.visitor.isNew, now);
    if (cached && cached.freshUntil > now) {
      window.producer.cacheHits++;
      return { fragment: cached.fragment, source: "cache" };
    }
    window.producer.cacheMisses++;
    try {
      const pending = this.cache.pendingCall(keys);
      const shared = pending && (await pending.catch(unlessPersonal));
      if (shared) {
        window.producer.cacheMisses--;
        window.producer.cacheHits++;
        return { fragment: shared, source: "cache" };
      }
      const call = this.#getMarkup(request, window, keys, cached, deadline);
      if (!pending) this.cache.sharePendingCall(keys, call);
      return await call;
    } catch (failure) {
      if (!cached || !this.#mayStandIn(cached, window, failure)) throw failure;
      return { fragment: cached.fragment, source: "cache", failure };
    }
  }

  async #getMarkup(
    request: PageRequest,
    window: ConnectedWindow,
    keys: CacheKeys,
    cached: CacheEntry | undefined,
    deadline: number,
  ): Promise<WindowMarkup> {
    const asked = this.cache.now();
    const { portletContext, runtimeContext, userContext } = contexts(request, window);
    const params = markupParams(request, window, { validateTag: cached?.control.validateTag });
    const message = { portletContext, runtimeContext, userContext, markupParams: params };
    let reply: MarkupContext;
    try {
      ({ markupContext: reply } = await this.calls.send(request, window, deadline, (options) =>
        window.producer.client.getMarkup(message, options),
      ));
    } catch (error) {
      if (!(error instanceof WsrpFault && error.fault === "InvalidHandle" && window.resolved.source)) throw error;
      return this.#withoutLostClone(request, window, deadline);
    }

    const unchanged = reply.useCachedItem && !reply.itemString && !reply.itemBinary;
    if (unchanged && !cached) throw new Error("the producer said to use cached markup, and there is none");
    const confirmed = unchanged ? cached : undefined;
    const fragment = confirmed?.fragment ?? (await this.fragments.read(reply, window));
    const control = confirmed ? confirmedControl(confirmed, reply.cacheControl) : reply.cacheControl;

    if (cached) this.cache.drop(keys, cached);
    this.cache.keep(keys, fragment, control, asked, window.producer.settings.staleSeconds !== undefined);
    return { fragment, source: confirmed ? "revalidated" : "producer", forAll: isForAll(control) };
  }

  /** The clone is forgotten only once the portlet answers without it. Until then, its application may just be down. */
  async #withoutLostClone(request: PageRequest, window: ConnectedWindow, deadline: number): Promise<WindowMarkup> {
    const { own, defaults, source: lost } = window.resolved;
    const without = withCustomisations(window, lost === own ? { defaults } : { own });
    const markup = await this.#getMarkup(request, without, new WindowCacheKeys(request, without), undefined, deadline);
    await this.clones.forget(window, lost!);
    return markup;
  }

  /** Whether an expired copy may be shown in the place of a call that failed. */
  #mayStandIn(cached: CacheEntry, { producer }: ConnectedWindow, failure: unknown): boolean {
    const { staleSeconds } = producer.settings;
    const isRefusal = failure instanceof WsrpFault && /^(AccessDenied|InvalidUserCategory)$/.test(failure.fault);
    if (staleSeconds === undefined || isRefusal) return false;
    const now = Date.now();
    return now <= Math.max(cached.freshUntil, cached.asked) + staleSeconds * 1000 && this.cache.isUsable(cached, now);
  }
}
