// The calls made for one visitor's window: with cookies and session, and one recovery.
import type { RequestOf, ResponseOf } from "../../../src/protocol/operations.js";
import type { SessionContext, UserContext } from "../../../src/protocol/types.js";
import { beforeSending, timedOut } from "../call-error.js";
import type { Breaker } from "./breaker.js";
import type { Connection } from "./connection.js";
import type { Conversation, CookieGroup } from "./conversation.js";
import type { Connector } from "./connector.js";
import { isFault } from "./registrar.js";
import { applySession, sessionAfter, sessionFor } from "./sessions.js";
import type { RemoteProducerSettings } from "./settings.js";
import { within } from "./within.js";

export type WindowOperation = "getMarkup" | "getResource" | "performBlockingInteraction" | "handleEvents";
export type WindowRequest<O extends WindowOperation> = Omit<RequestOf<O>, "registrationContext">;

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
  /** Use the markup port's https address, if the WSDL lists one. */
  secure?: boolean;
}

type AnyWindowRequest = Pick<RequestOf<"getMarkup">, "portletContext" | "runtimeContext" | "userContext">;
type Returned = { sessionContext?: SessionContext; updateResponse?: { sessionContext?: SessionContext } } | undefined;

function timeLeft(deadline: number, timeoutMs: number): number {
  const left = deadline - performance.now();
  if (left <= 0) throw timedOut("the producer", timeoutMs);
  return left;
}

export class WindowCalls {
  readonly #settings: RemoteProducerSettings;
  readonly #connector: Connector;
  readonly #breaker: Breaker;

  constructor(settings: RemoteProducerSettings, connector: Connector, breaker: Breaker) {
    this.#settings = settings;
    this.#connector = connector;
    this.#breaker = breaker;
  }

  /** Even an action is sent again after a fault that is handled here, since those come before the portlet runs. */
  async send<O extends WindowOperation>(
    operation: O,
    given: AnyWindowRequest,
    options: WindowCallOptions,
  ): Promise<ResponseOf<O>> {
    const { conversation, portlet, traceparent, userName, circuit = portlet } = options;
    const { timeoutMs = this.#settings.timeoutSeconds * 1000 } = options;
    const deadline = performance.now() + timeoutMs;
    const instanceKey = given.runtimeContext.portletInstanceKey;
    const known = this.#connector.connection;
    let connection = known ?? (await this.#connector.ready(timeoutMs));
    this.#breaker.admit(circuit, timeoutMs);
    for (let recovered = false, reconnected = false; ;) {
      conversation.belongTo(connection.registrationId);
      const groupName = connection.cookieGroupOf(portlet);
      const group = conversation.group(groupName);
      group.jar.limit = this.#settings.limits.cookies;
      let sessionID: string | undefined;
      try {
        const needsCookie = !group.initialised && (connection.description.requiresInitCookie ?? "none") !== "none";
        if (needsCookie) {
          const left = timeLeft(deadline, timeoutMs);
          group.initialising ??= this.#initCookie(connection, group, given.userContext, options).finally(
            () => (group.initialising = undefined),
          );
          await within(group.initialising, left, "the producer");
        }
        const use = sessionFor(conversation, given, connection.portlets.get(portlet));
        const request = { ...given, registrationContext: connection.registrationContext };
        applySession(request, use);
        sessionID = use.session?.id;
        const hasWaited = connection !== known || needsCookie || recovered;
        const left = hasWaited ? timeLeft(deadline, timeoutMs) : timeoutMs;
        const sending = { timeoutMs: left, cookies: group.jar, traceparent, userName, portlet };
        const channel = options.secure ? connection.channel.secure : connection.channel;
        const response = await channel.send(operation, request as unknown as RequestOf<O>, sending);
        const returned =
          (response as Returned)?.sessionContext ?? (response as Returned)?.updateResponse?.sessionContext;
        const session = sessionAfter(use, returned, groupName);
        if (session) conversation.setSession(instanceKey, session, this.#settings.limits.sessions);
        this.#breaker.succeeded(circuit);
        return response;
      } catch (error) {
        this.#breaker.failed(circuit, error);
        if (isFault(error, "InvalidCookie", "InvalidSession")) {
          if (recovered) throw error;
          recovered = true;
          // If we sent no session id, the producer means the HTTP session, so the cookies start afresh.
          if (error.fault === "InvalidSession" && sessionID) conversation.endSession(instanceKey, sessionID);
          else conversation.resetGroup(groupName, group);
          continue;
        }
        const better: Connection | undefined = reconnected
          ? undefined
          : await this.#connector.recover(error, connection, deadline - performance.now());
        // A clone does not outlive its registration.
        const isClone = given.portletContext.portletHandle !== portlet;
        if (!better || (isClone && better.registrationId !== connection.registrationId)) throw error;
        connection = better;
        reconnected = true;
      }
    }
  }

  async #initCookie(
    connection: Connection,
    group: CookieGroup,
    userContext: UserContext | undefined,
    options: WindowCallOptions,
  ): Promise<void> {
    const { traceparent, userName, conversation } = options;
    // Other windows wait for this call too, so one window's short deadline must not end it.
    const timeoutMs = Math.max(options.timeoutMs ?? 0, this.#settings.timeoutSeconds * 1000);
    const request = { registrationContext: connection.registrationContext, userContext };
    const channel = options.secure ? connection.channel.secure : connection.channel;
    try {
      await channel.send("initCookie", request, { timeoutMs, cookies: group.jar, traceparent, userName });
    } catch (error) {
      if (!isFault(error, "OperationNotSupported")) throw beforeSending(error);
    }
    group.initialised = true;
    conversation.touch();
  }
}
