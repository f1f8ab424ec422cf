import type { PortletDefinition } from "../../src/container/definitions.js";
import { PortletFailedError } from "../../src/container/errors.js";
import type { Result } from "../../src/container/invocation.js";
import { traceOf } from "../../src/observe/trace.js";
import { WsrpFault } from "../../src/protocol/faults.js";
import type { RequestOf } from "../../src/protocol/operations.js";
import type { MarkupParams, PortletContext, SessionContext, StateChange, Templates } from "../../src/protocol/types.js";
import { findCaller, tryWrite, type Caller } from "../access/caller.js";
import { contextOf, findPortlet, type Portlet } from "../access/portlets.js";
import type { Call } from "../call.js";
import { Deadline, DeadlinePassed } from "./deadline.js";
import { MODES, WINDOW_STATES } from "./modes.js";
import { knowUser, type KnownUser } from "./user.js";
import { WindowPreferences } from "./window-preferences.js";
import { WindowSession } from "./window-session.js";

type WindowRequest = Omit<RequestOf<"getMarkup">, "markupParams">;

export interface Contexts {
  sessionContext: SessionContext | undefined;
  portletContext: PortletContext | undefined;
}

/** What the four operations that run portlet code have in common: one portlet, in one window, for one user. */
export class PortletWindow {
  readonly call: Call;
  readonly caller: Caller;
  readonly definition: PortletDefinition;
  readonly request: WindowRequest;
  readonly params: MarkupParams;
  readonly id: string;
  readonly session: WindowSession;
  readonly preferences: WindowPreferences;
  readonly deadline: Deadline;
  readonly templates: Templates | undefined;

  private constructor(
    call: Call,
    caller: Caller,
    portlet: Portlet,
    session: WindowSession,
    request: WindowRequest,
    params: MarkupParams,
    stateChange: StateChange,
  ) {
    const { portletInstanceKey, namespacePrefix, templates } = request.runtimeContext;
    const handle = request.portletContext.portletHandle;
    this.call = call;
    this.caller = caller;
    this.definition = portlet.definition;
    this.request = request;
    this.params = params;
    this.session = session;
    // 1.0 may give neither key nor prefix. A window is then known by the handle that it had first.
    this.id = portletInstanceKey || namespacePrefix || (session.note(`window ${handle}`) ?? handle);
    this.preferences = new WindowPreferences(call, caller, portlet, stateChange);
    this.deadline = new Deadline(call.response);
    this.templates = templates ?? this.#recall<Templates>(`templates ${this.id}`);
  }

  static async open(
    call: Call,
    request: WindowRequest,
    params: MarkupParams,
    stateChange: StateChange,
  ): Promise<PortletWindow> {
    const caller = await findCaller(call, request.registrationContext);
    const portlet = await findPortlet(call, caller, request.portletContext.portletHandle);
    const { handle, application, onlySecure } = portlet.definition;
    if (onlySecure && !params.secureClientCommunication) {
      throw new WsrpFault(
        "AccessDenied",
        `the portlet ${handle} is shown only over a secure connection to the browser`,
      );
    }
    const session = new WindowSession(call, caller.owner, application, request.userContext?.userContextKey);
    await session.load(request.runtimeContext.sessionParams?.sessionID);
    return new PortletWindow(call, caller, portlet, session, request, params, stateChange);
  }

  get user(): KnownUser | undefined {
    const { userContext } = this.request;
    return userContext ? knowUser(userContext) : this.#recall<KnownUser>("user");
  }

  /** What a URL template may ask to have copied from the request. */
  get templateValues(): Record<string, string | undefined> {
    const { portletContext, runtimeContext, userContext } = this.request;
    const { portletInstanceKey, pageState, portletStates } = runtimeContext;
    return {
      portletHandle: portletContext.portletHandle,
      userContextKey: userContext?.userContextKey ?? this.user?.key,
      sessionID: this.session.id,
      portletInstanceKey,
      pageState,
      portletStates,
    };
  }

  writeMode(mode: string): string {
    return MODES.write(mode, this.#spellings(this.params.validNewModes, this.params.mode, "modes"));
  }

  writeWindowState(state: string): string {
    const { validNewWindowStates, windowState } = this.params;
    return WINDOW_STATES.write(state, this.#spellings(validNewWindowStates, windowState, "windowStates"));
  }

  /** Waits for the container until the deadline, and takes in what the portlet did to its session. */
  async run<R extends Result>(work: Promise<R>, seconds = this.call.parts.limits.callSeconds): Promise<R> {
    try {
      const result = await this.deadline.race(work, this.definition.handle, seconds);
      this.session.apply(result.session);
      return result;
    } catch (error) {
      if (error instanceof PortletFailedError) this.session.apply(error.session);
      if (error instanceof DeadlinePassed) {
        const fields = { requestId: traceOf(this.call.request).requestId, portlet: this.definition.handle, seconds };
        this.call.parts.host.log.warn(fields, "a portlet missed its deadline");
      }
      throw error;
    }
  }

  /** Ends a call that succeeded. Once this resolves, all that it changed is durable. */
  async finish(): Promise<Contexts> {
    const writing = this.preferences.close();
    if (writing) await writing;
    const { created } = this.preferences;
    if (created && this.call.response.destroyed) throw new WsrpFault("OperationFailed", "the consumer hung up");
    const sessionContext = this.session.exists ? await this.#saveSession() : undefined;
    return { sessionContext, portletContext: created && contextOf(created, this.call.parts.now()) };
  }

  /** Ends a call that failed. As in Java, what the portlet put in an existing session stays there. */
  async fail(error: unknown): Promise<never> {
    await tryWrite(this.call, this.preferences.discard());
    if (error instanceof PortletFailedError && this.session.id) await tryWrite(this.call, this.#saveSession());
    throw error;
  }

  /** Our descriptions let a consumer that holds a session leave out the user context and the templates. */
  #saveSession(): Promise<SessionContext | undefined> {
    const { userContext, runtimeContext } = this.request;
    const { session, preferences } = this;
    if (userContext) session.setNote("user", JSON.stringify(knowUser(userContext)));
    if (runtimeContext.templates) session.setNote(`templates ${this.id}`, JSON.stringify(runtimeContext.templates));
    if (preferences.created && !runtimeContext.portletInstanceKey && !runtimeContext.namespacePrefix) {
      session.setNote(`window ${preferences.created.handle}`, this.id);
    }
    return session.save();
  }

  /** Only a consumer that names the session may have left something out on the strength of it. */
  #recall<T>(key: string): T | undefined {
    const note = this.request.runtimeContext.sessionParams?.sessionID && this.session.note(key);
    return note ? (JSON.parse(note) as T) : undefined;
  }

  #spellings(valid: string[] = [], current: string, announced: "modes" | "windowStates"): string[] {
    return [current, ...valid, ...(this.caller.registration?.data[announced] ?? [])];
  }
}
