// A window's fragment: from the cache, from a call that another request has made, or from the producer.
import { SoapFault, WsrpFault } from "../../../src/protocol/faults.js";
import { failureOf } from "../../client/call-error.js";
import { NO_CLONE } from "../clones/customisations.js";
import { isForAll, type CacheEntry, type CacheKeys } from "../markup/cache.js";
import { readFragment, type Fragment } from "../markup/fragment.js";
import type { PageView } from "../page-view.js";
import type { WindowResult } from "../types.js";
import type { WindowCall } from "../window-call.js";

export interface Obtained {
  fragment: Fragment;
  source: WindowResult["timing"]["source"];
  forAll: boolean;
  /** The failure that a stale copy stands in for. */
  failure?: unknown;
}

/** All that the producer is told, but for who is asking. No part before the last can hold a line break. */
function cacheKeys(call: WindowCall, view: PageView): CacheKeys {
  const { request, window, producer, rows, resolved } = call;
  const { options, visitor } = request;
  const user = request.userContextFor(producer);
  const publicValues = view.state.publicValuesFor(call.portlet);
  const own =
    rows.own && (resolved.source === rows.own || options.editDefaults) ? `${rows.own.owner} ${rows.own.version}` : "";
  const shared =
    `${window.key} ${call.namespace} ${producer.serial} ${call.connection.registrationId} ${request.device} ` +
    `${options.secure} ${options.editDefaults === true} ${request.locales.join()} ${view.urls.segmentOf(window.id)} ` +
    `${rows.below?.version ?? 0} ${own} ${publicValues ? JSON.stringify(publicValues) : ""} ` +
    `${user ? JSON.stringify(user.userCategories ?? []) : ""}\n${window.settings.portlet}`;
  return {
    window: window.key,
    shared,
    personal: () => `#${visitor.session} ${user ? JSON.stringify(user) : ""}\n${shared}`,
    owner: () => visitor.owner,
  };
}

/** Only once the portlet below answers is it sure that the clone is lost, and not the whole application away. */
async function withoutLostClone(call: WindowCall, view: PageView, deadline: number): Promise<Obtained> {
  const { rows, resolved, window } = call;
  const lost = resolved.source!;
  const other = call.withRows(lost === rows.own ? { ...rows, own: undefined } : { ...rows, below: undefined });
  const obtained = await askProducer(other, view, cacheKeys(other, view), undefined, deadline);
  call.request.parts.log.warn({ window: window.key }, "the producer has lost a clone; its preferences are reset");
  await call.request.parts.customisations.update(window, lost.owner, (row) =>
    row.handle === lost.handle ? { ...row, ...NO_CLONE, preferences: null } : undefined,
  );
  return obtained;
}

async function askProducer(
  call: WindowCall,
  view: PageView,
  keys: CacheKeys,
  cached: CacheEntry | undefined,
  deadline: number,
): Promise<Obtained> {
  const { parts, conversations } = call.request;
  const { client, settings } = call.producer;
  const since = { asked: Date.now(), clock: parts.evictions.clock };
  const opening = conversations.with(settings.name);
  const conversation = opening instanceof Promise ? await opening : opening;
  const { portletContext, runtimeContext, userContext } = call.contexts();
  const markupParams = call.markupParams(view.state, cached?.control.validateTag);
  let reply;
  try {
    const request = { portletContext, runtimeContext, userContext, markupParams };
    reply = (await client.getMarkup(request, call.options(conversation, deadline))).markupContext;
  } catch (error) {
    if (!(error instanceof WsrpFault && error.fault === "InvalidHandle" && call.resolved.source)) throw error;
    return await withoutLostClone(call, view, deadline);
  } finally {
    const saving = call.saveConversation();
    if (saving) await saving;
  }
  const unchanged = reply.useCachedItem && !reply.itemString && !reply.itemBinary;
  if (unchanged && !cached) throw new Error("the producer said to use cached markup, and there is none");
  const fragment = unchanged ? cached!.fragment : await readFragment(reply, call, parts.limits.repairBytes);
  let control = reply.cacheControl;
  if (unchanged) {
    // What was made for one user stays theirs, whatever scope the confirmation has.
    const { userScope, validateTag } = cached!.control;
    control = { expires: 0, ...control, userScope: isForAll(control) || !control ? userScope : control.userScope };
    control.validateTag ??= validateTag;
  }
  if (cached) parts.cache.drop(keys, cached);
  parts.cache.keep(keys, fragment, control, since, settings.staleSeconds !== undefined);
  return { fragment, source: unchanged ? "revalidated" : "producer", forAll: isForAll(control) };
}

/** A fault may concern only the visitor who made the call, so after one we ask for ourselves. */
async function afterFlight(
  flight: Promise<Fragment | undefined>,
  call: WindowCall,
  ask: () => Promise<Obtained>,
): Promise<Obtained> {
  const fragment = await flight.catch((error: unknown) => {
    if (error instanceof SoapFault || failureOf(error) === "internal") return undefined;
    throw error;
  });
  if (!fragment) return ask();
  call.producer.cacheMisses--;
  call.producer.cacheHits++;
  return { fragment, source: "cache", forAll: true };
}

function staleCopy(call: WindowCall, cached: CacheEntry, failure: unknown): Obtained {
  const now = Date.now();
  const until = Math.max(cached.freshUntil, cached.asked) + call.producer.settings.staleSeconds! * 1000;
  const isRefusal = failure instanceof WsrpFault && /^(AccessDenied|InvalidUserCategory)$/.test(failure.fault);
  if (isRefusal || now > until || !call.request.parts.cache.isUsable(cached, now)) throw failure;
  return { fragment: cached.fragment, source: "cache", forAll: false, failure };
}

/** Not a promise when the cache has it. */
export function getMarkup(call: WindowCall, view: PageView, deadline: number): Obtained | Promise<Obtained> {
  const { cache } = call.request.parts;
  const keys = cacheKeys(call, view);
  const now = Date.now();
  const cached = cache.find(keys, !call.request.visitor.isNew, now);
  if (cached && cached.freshUntil > now) {
    call.producer.cacheHits++;
    return { fragment: cached.fragment, source: "cache", forAll: false };
  }
  call.producer.cacheMisses++;
  const ask = (): Promise<Obtained> => askProducer(call, view, keys, cached, deadline);
  const flight = cache.flightFor(keys);
  const obtained = flight ? afterFlight(flight, call, ask) : ask();
  if (!flight) cache.offer(keys, obtained);
  if (!cached || call.producer.settings.staleSeconds === undefined) return obtained;
  return obtained.catch((failure: unknown) => staleCopy(call, cached, failure));
}
