// The calls made for one visitor's window: with cookies and session, and with recovery from the faults that allow it.
import type { RequestOf, ResponseOf } from "../../../src/protocol/operations.js";
import type { SessionContext } from "../../../src/protocol/types.js";
import { beforeSending, timedOut } from "../call-error.js";
import type { Channel } from "../soap/channel.js";
import type { Breaker } from "./breaker.js";
import type { Connection } from "./connection.js";
import type { Connector } from "./connector.js";
import type { Conversation, CookieGroup } from "./conversation.js";
import { refusedField, type Fallbacks, type Field, type Negotiation } from "./fallbacks.js";
import { adaptUploads } from "./liferay.js";
import { addPortletCookies, keepPortletCookies } from "./portlet-cookies.js";
import { isFault } from "./registrar.js";
import { SessionCookies } from "./session-cookies.js";
import { applySession, sessionAfter, sessionFor } from "./sessions.js";
import type { RemoteProducerSettings } from "./settings.js";
import { withWishes, paramsOf, type AnyWindowRequest, type WindowOperation } from "./window-request.js";
import { within } from "./within.js";

export interface RemoteCallOptions {
  /** For all of it: connecting, initCookie, the call and its recovery. By default, the producer's. */
  timeoutMs?: number;
  traceparent?: string;
  /** The visitor's name, for WS-Security. */
  userName?: string;
}

export interface WindowCallOptions extends RemoteCallOptions {
  conversation: Conversation;
  /** The offered portlet's handle, also when the request names a clone of it. */
  portlet: string;
  /** What the breaker counts this call's failures against. By default, the portlet. */
  circuit?: string;
  /** The browser's cookies that the operator forwards, as a header. */
  browserCookies?: string | undefined;
  /** Use the markup port's https address, if the WSDL lists one. */
  secure?: boolean;
}

/** One call, across its attempts. */
interface Call<O extends WindowOperation = WindowOperation> {
  readonly operation: O;
  readonly request: AnyWindowRequest;
  readonly options: WindowCallOptions;
  readonly timeoutMs: number;
  readonly deadline: number;
  connection: Connection;
  negotiation: Negotiation;
  /** The session id that the last attempt sent. */
  sessionID?: string;
  /** Each of these recoveries is tried only once. */
  hasNewSession?: boolean;
  hasNewConnection?: boolean;
  hasRendered?: boolean;
}

type Returned = { sessionContext?: SessionContext; updateResponse?: { sessionContext?: SessionContext } } | undefined;

function timeLeft({ deadline, timeoutMs }: Call): number {
  const left = deadline - performance.now();
  if (left <= 0) throw timedOut("the producer", timeoutMs);
  // A call that has not waited keeps its round figure, which a timeout's message quotes.
  return left > timeoutMs - 5 ? timeoutMs : left;
}

const channelOf = ({ connection, options }: Call): Channel =>
  options.secure ? connection.channel.secure : connection.channel;

export class WindowCalls {
  readonly #settings: RemoteProducerSettings;
  readonly #connector: Connector;
  readonly #breaker: Breaker;
  readonly #fallbacks: Fallbacks;
  readonly #sessionCookies = new SessionCookies();

  constructor(settings: RemoteProducerSettings, connector: Connector, breaker: Breaker, fallbacks: Fallbacks) {
    this.#settings = settings;
    this.#connector = connector;
    this.#breaker = breaker;
    this.#fallbacks = fallbacks;
  }

  /** Even an action is sent again after a fault that is handled here, since those come before the portlet runs. */
  async send<O extends WindowOperation>(
    operation: O,
    request: AnyWindowRequest,
    options: WindowCallOptions,
  ): Promise<ResponseOf<O>> {
    const { conversation, portlet, circuit = portlet, timeoutMs = this.#settings.timeoutSeconds * 1000 } = options;
    const deadline = performance.now() + timeoutMs;
    const connection = this.#connector.connection ?? (await this.#connector.ready(timeoutMs));
    const negotiation = this.#negotiate(request, portlet);
    const call: Call<O> = { operation, request, options, timeoutMs, deadline, connection, negotiation };
    this.#breaker.admit(circuit, timeoutMs);
    for (;;) {
      conversation.belongTo(call.connection.registrationId);
      const group = conversation.group(call.connection.cookieGroupOf(portlet));
      group.jar.limit = this.#settings.limits.cookies;
      try {
        const initialising = this.#initialise(call, group);
        if (initialising) await initialising;
        const response = await this.#attempt(call, group);
        this.#breaker.succeeded(circuit);
        this.#fallbacks.remember(call.negotiation);
        return response;
      } catch (error) {
        this.#breaker.failed(circuit, error);
        if (!(await this.#recover(call, group, error))) throw error;
      }
    }
  }

  #negotiate(request: AnyWindowRequest, portlet: string): Negotiation {
    return this.#fallbacks.start(paramsOf(request), portlet, request.userContext?.userContextKey);
  }

  /** Resolves once the group has what initCookie gives. If there is nothing to wait for, no promise comes. */
  #initialise(call: Call, group: CookieGroup): Promise<void> | undefined {
    if (group.initialised || (call.connection.description.requiresInitCookie ?? "none") === "none") return undefined;
    const left = timeLeft(call);
    group.initialising ??= this.#initCookie(call, group).finally(() => (group.initialising = undefined));
    return within(group.initialising, left, "the producer");
  }

  #attempt<O extends WindowOperation>(call: Call<O>, group: CookieGroup): Promise<ResponseOf<O>> {
    const { portlet } = call.options;
    const url = channelOf(call).urls.Markup!;
    if (!this.#sessionCookies.mayBeginSession(portlet, group, url)) return this.#sendInSession(call, group);
    return this.#sessionCookies.oneAtATime(portlet, group, url, timeLeft(call), () => this.#sendInSession(call, group));
  }

  async #sendInSession<O extends WindowOperation>(call: Call<O>, group: CookieGroup): Promise<ResponseOf<O>> {
    const { connection, options } = call;
    const { conversation, portlet, traceparent, userName } = options;
    const description = connection.portlets.get(portlet);
    const use = sessionFor(conversation, call.request, description);
    const request = withWishes(call.request, call.negotiation.current);
    request.registrationContext = connection.registrationContext;
    applySession(request, use);
    addPortletCookies(request, conversation);
    adaptUploads(request, description);
    call.sessionID = use.session?.id;
    const channel = channelOf(call);
    const onCookies = (received: string[], sent: string | undefined): void =>
      this.#sessionCookies.observe(portlet, received, sent, group.jar.headerFor(channel.urls.Markup!));
    const response = await channel.send(call.operation, request as unknown as RequestOf<O>, {
      timeoutMs: timeLeft(call),
      cookies: group.jar,
      traceparent,
      userName,
      browserCookies: options.browserCookies,
      portlet,
      window: request.runtimeContext.portletInstanceKey,
      hooks: { onCookies },
    });
    keepPortletCookies(request, response, conversation, this.#settings.limits.cookies);
    const returned = (response as Returned)?.sessionContext ?? (response as Returned)?.updateResponse?.sessionContext;
    const session = sessionAfter(use, returned, connection.cookieGroupOf(portlet));
    const instanceKey = request.runtimeContext.portletInstanceKey;
    if (session) conversation.setSession(instanceKey, session, this.#settings.limits.sessions);
    return response;
  }

  async #initCookie(call: Call, group: CookieGroup): Promise<void> {
    const { traceparent, userName, browserCookies, conversation } = call.options;
    // Other windows wait for this call too, so one window's short deadline must not end it.
    const timeoutMs = Math.max(call.timeoutMs, this.#settings.timeoutSeconds * 1000);
    const request = { registrationContext: call.connection.registrationContext, userContext: call.request.userContext };
    try {
      await channelOf(call).send("initCookie", request, {
        timeoutMs,
        cookies: group.jar,
        traceparent,
        userName,
        browserCookies,
      });
    } catch (error) {
      if (!isFault(error, "OperationNotSupported")) throw beforeSending(error);
    }
    group.initialised = true;
    conversation.touch();
  }

  /** Prepares another attempt, if the error is one that allows it. */
  async #recover(call: Call, group: CookieGroup, error: unknown): Promise<boolean> {
    if (isFault(error, "InvalidCookie", "InvalidSession")) return this.#dropSession(call, group, error.fault);
    const field = refusedField(error);
    if (!field) return this.#reconnect(call, error);
    if (call.operation !== "getMarkup" && field !== "locales" && field !== "mimeTypes")
      return this.#learnByRendering(call, field);
    return call.negotiation.giveWay(field, call.connection.portlets.get(call.options.portlet));
  }

  #dropSession(call: Call, group: CookieGroup, fault: string): boolean {
    if (call.hasNewSession) return false;
    const { conversation, portlet } = call.options;
    // If we sent no session id, the producer means the HTTP session, so the cookies start afresh.
    if (fault === "InvalidSession" && call.sessionID)
      conversation.endSession(call.request.runtimeContext.portletInstanceKey, call.sessionID);
    else conversation.resetGroup(call.connection.cookieGroupOf(portlet), group);
    return (call.hasNewSession = true);
  }

  async #reconnect(call: Call, error: unknown): Promise<boolean> {
    if (call.hasNewConnection) return false;
    const better = await this.#connector.recover(error, call.connection, call.deadline - performance.now());
    // A clone does not outlive its registration.
    const isClone = call.request.portletContext.portletHandle !== call.options.portlet;
    if (!better || (isClone && better.registrationId !== call.connection.registrationId)) return false;
    call.connection = better;
    return (call.hasNewConnection = true);
  }

  /**
   * A crash may come from the portlet, and so may GateIn's UnsupportedMode or UnsupportedWindowState, when the portlet
   * has chosen a bad one. Such an action must not run twice. The request was at fault only if getMarkup fails likewise.
   */
  async #learnByRendering(call: Call, field: Field): Promise<boolean> {
    const refused = call.negotiation.current[field];
    if (call.hasRendered || refused === "wsrp:view" || refused === "wsrp:normal") return false;
    call.hasRendered = true;
    const { portletContext, runtimeContext, userContext } = call.request;
    const render = { portletContext, runtimeContext, userContext, markupParams: paramsOf(call.request) };
    await this.send("getMarkup", render, { ...call.options, timeoutMs: timeLeft(call) }).catch(() => {});
    call.negotiation = this.#negotiate(call.request, call.options.portlet);
    return call.negotiation.current[field] !== refused;
  }
}
