// The parts that getMarkup, performBlockingInteraction, handleEvents and getResource have in common.
import type {
  MarkupParams,
  NamedString,
  PortletContext,
  RuntimeContext,
  UserContext,
} from "../../../src/protocol/types.js";
import { matchLocale } from "../../../src/text/locale.js";
import { timedOut } from "../../client/call-error.js";
import type { Conversation, WindowCallOptions } from "../../client/remote/index.js";
import { NORMAL, offeredAs, VIEW, type OfferedPortlet, type WindowView } from "../model/index.js";
import { forwardedCookies, type PageRequest } from "../request/index.js";
import { PageState, URL_TEMPLATES, type WindowState } from "../url/index.js";
import { clientData } from "./client-data.js";
import type { ConnectedWindow } from "./connect.js";

const CHARACTER_SETS = ["UTF-8"];

/** What the portlet is asked for. A portal can minimise or enlarge a window whose portlet knows nothing of that. */
export function viewFor(window: ConnectedWindow, state: PageState): WindowView {
  const { mode, windowState } = state.windowOf(window.id);
  const offered = window.portlet.windowStates;
  const nearest = windowState === "wsrp:solo" && offered.includes("wsrp:maximized") ? "wsrp:maximized" : NORMAL;
  return {
    mode: window.modes.includes(mode) ? mode : VIEW,
    windowState: offered.includes(windowState) ? windowState : nearest,
  };
}

/** The page's state, with what a resource's or a fragment's URL says of its own window. */
export function stateWith({ state }: PageRequest, window: ConnectedWindow, own: Partial<WindowState>): PageState {
  const current = state.windowOf(window.id);
  const changed = new PageState(state);
  changed.setWindow(window.id, {
    mode: current.mode,
    windowState: offeredAs(own.windowState, window.portlet.windowStates) ?? current.windowState,
    navigationalState: own.navigationalState ?? current.navigationalState,
  });
  return changed;
}

/** Some producers fault unless the list has a locale that the portlet declares. */
function localesFor({ locales: offered }: OfferedPortlet, wanted: string[]): string[] {
  if (offered.length === 0 || offered.includes(wanted[0]!)) return wanted;
  const nearest = matchLocale(wanted, offered) ?? offered[0]!;
  return wanted.includes(nearest) ? wanted : [...wanted, nearest];
}

export function contexts(
  { options, visitor }: PageRequest,
  { key, namespace, portlet, connection, resolved, userContext }: ConnectedWindow,
): { portletContext: PortletContext; runtimeContext: RuntimeContext; userContext: UserContext | undefined } {
  const runtimeContext = {
    userAuthentication: visitor.user ? "wsrp:password" : "wsrp:none",
    portletInstanceKey: options.editDefaults ? `${key}/defaults` : key,
    namespacePrefix: namespace,
    templates: portlet.description.doesUrlTemplateProcessing ? URL_TEMPLATES[connection.version] : undefined,
  };
  return { portletContext: resolved.context, runtimeContext, userContext };
}

export function markupParams(
  request: PageRequest,
  window: ConnectedWindow,
  {
    state = request.state,
    validateTag,
    headers = [],
  }: { state?: PageState; validateTag?: string; headers?: NamedString[] } = {},
): MarkupParams {
  const { locales, options } = request;
  const { portlet } = window;
  const { mode, windowState } = viewFor(window, state);
  const opaqueValue = state.windowOf(window.id).navigationalState;
  const publicValues = state.publicValuesFor(portlet);
  return {
    secureClientCommunication: options.secure,
    locales: localesFor(portlet, locales as string[]),
    mimeTypes: portlet.mimeTypes,
    mode,
    windowState,
    clientData: clientData(request, headers),
    navigationalContext: opaqueValue || publicValues ? { opaqueValue, publicValues } : undefined,
    markupCharacterSets: CHARACTER_SETS,
    validateTag,
    validNewModes: window.modes as string[],
    validNewWindowStates: portlet.windowStates,
  };
}

/** How the client is to send a message. `deadline` is by `performance.now()`. */
export function callOptions(
  request: PageRequest,
  window: ConnectedWindow,
  conversation: Conversation,
  deadline: number,
): WindowCallOptions {
  const timeoutMs = Math.ceil(deadline - performance.now());
  if (timeoutMs <= 0) throw timedOut(window.settings.producer, window.timeoutMs);
  return {
    conversation,
    portlet: window.settings.portlet,
    circuit: window.key,
    secure: window.portlet.wantsSecure || (request.isSecureUrl && request.targetId === window.id),
    timeoutMs,
    traceparent: request.trace.traceparent,
    userName: request.visitor.userName,
    browserCookies: forwardedCookies(request.http, window.producer.settings.forwardCookies),
  };
}
