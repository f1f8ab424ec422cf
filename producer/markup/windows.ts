import type { PortletDefinition } from "../../src/container/definitions.js";
import { PortletFailedError, PortletUnavailableError, UnknownPortletError } from "../../src/container/errors.js";
import type { Container } from "../../src/container/host.js";
import type { Result } from "../../src/container/invocation.js";
import type { Log } from "../../src/observe/log.js";
import { traceOf } from "../../src/observe/trace.js";
import { WsrpFault } from "../../src/protocol/faults.js";
import type { MarkupParams, PortletContext, SessionContext, StateChange } from "../../src/protocol/types.js";
import type { Caller, Callers } from "../access/callers.js";
import type { Portlet, Portlets } from "../access/portlets.js";
import type { Addresses } from "../addresses.js";
import type { Call } from "../call.js";
import type { ProducerLimits } from "../limits.js";
import type { LeasedClones } from "../management/leased-clones.js";
import { ownHandle, quirksOf } from "../quirks.js";
import { tryWrite } from "../state/try-write.js";
import { DeadlinePassed } from "./deadline.js";
import { WindowInvocation } from "./invocation.js";
import { MOST_COOKIE_BYTES } from "./portlet-cookies.js";
import { WindowUrlSource } from "./url-source.js";
import { createUrlWriter } from "./urls.js";
import { WindowPreferences } from "./window-preferences.js";
import type { WindowSessions } from "./window-sessions.js";
import { PortletWindow, type WindowRequest } from "./window.js";

export interface Contexts {
  sessionContext: SessionContext | undefined;
  portletContext: PortletContext | undefined;
}

/** Where a session keeps a window's clone, for a consumer that forgets it. */
const cloneNote = ({ runtimeContext }: WindowRequest, { handle }: PortletDefinition): string =>
  `clone ${handle} ${runtimeContext.portletInstanceKey}`;

const isPortletsOwn = (error: unknown): error is PortletFailedError | PortletUnavailableError =>
  error instanceof PortletFailedError || error instanceof PortletUnavailableError;

/** The steps of every operation that runs portlet code: open its window, run, and then finish or fail. */
export class Windows {
  constructor(
    private readonly container: Pick<Container, "catalog">,
    private readonly callers: Callers,
    private readonly portlets: Portlets,
    private readonly sessions: WindowSessions,
    private readonly clones: LeasedClones,
    private readonly addresses: Addresses,
    private readonly limits: Pick<ProducerLimits, "callSeconds" | "urlBytes">,
    private readonly log: Log,
  ) {}

  async open(
    call: Call,
    request: WindowRequest,
    params: MarkupParams,
    stateChange: StateChange,
  ): Promise<PortletWindow> {
    const caller = await this.callers.find(call, request.registrationContext);
    const quirks = quirksOf(caller.registration?.data, params.clientData);
    const portlet = await this.portlets.find(call, caller, ownHandle(request.portletContext.portletHandle, quirks));
    const { definition } = portlet;
    const application = this.container.catalog.applications.get(definition.application);
    if (!application) throw new UnknownPortletError(definition.handle);
    if (definition.onlySecure && !params.secureClientCommunication) {
      throw new WsrpFault(
        "AccessDenied",
        `the portlet ${definition.handle} is shown only over a secure connection to the browser`,
      );
    }
    const session = await this.sessions.load(call, caller.owner, application.name, request);
    const forgotten = quirks.forgetsClones && !portlet.clone && session.note(cloneNote(request, definition));
    const own = forgotten ? await this.#findAgain(call, caller, forgotten) : undefined;
    // A clone that was made for this window and user needs no further one.
    const change = own && stateChange === "cloneBeforeWrite" ? "readWrite" : stateChange;
    const preferences = new WindowPreferences(this.clones, caller, own ?? portlet, change);
    return new PortletWindow(call, request, params, caller, quirks, application, definition, session, preferences);
  }

  invocationOf(window: PortletWindow): WindowInvocation {
    return new WindowInvocation(
      window,
      createUrlWriter(new WindowUrlSource(window, this.addresses, this.limits.urlBytes)),
    );
  }

  /** Waits for the container until the deadline, and takes in what the portlet did to its session. */
  async run<R extends Result>(window: PortletWindow, work: Promise<R>, seconds = this.limits.callSeconds): Promise<R> {
    const portlet = window.definition.handle;
    try {
      const result = await window.deadline.race(work, portlet, seconds);
      window.session.apply(result.session);
      if (result.headers) this.#keepCookies(window, result.headers, "mimeType" in result);
      return result;
    } catch (error) {
      if (isPortletsOwn(error)) window.session.apply(error.session);
      if (error instanceof DeadlinePassed) {
        const { requestId } = traceOf(window.call.request);
        this.log.warn({ requestId, portlet, seconds }, "a portlet missed its deadline");
      }
      throw error;
    }
  }

  /** Ends a call that succeeded. Once this resolves, all that it changed is durable. */
  async finish(window: PortletWindow): Promise<Contexts> {
    await window.preferences.close();
    const { created, clone } = window.preferences;
    if (created && window.call.response.destroyed) throw new WsrpFault("OperationFailed", "the consumer hung up");
    if (window.quirks.forgetsClones && clone) {
      const note = cloneNote(window.request, window.definition);
      if (window.session.note(note) !== clone.handle) window.session.setNote(note, clone.handle, true);
    }
    const sessionContext = window.session.exists ? await this.#saveSession(window) : undefined;
    return { sessionContext, portletContext: created && this.clones.contextOf(created) };
  }

  /** Whether a portlet failed after its first `store()`. Only a reply that is no fault can then name the new clone. */
  failedAfterCloning(window: PortletWindow, error: unknown): boolean {
    return isPortletsOwn(error) && window.preferences.created !== undefined;
  }

  /** Ends a call that failed. As in Java, what the portlet put in its session stays there. */
  async fail(window: PortletWindow, error: unknown): Promise<never> {
    const { request } = window.call;
    await tryWrite(window.preferences.discard(), this.log, request);
    if (window.preferences.created) {
      const fields = { requestId: traceOf(request).requestId, portlet: window.definition.handle };
      this.log.warn(
        fields,
        "preferences that were stored for the first time are lost, as a fault cannot name their clone",
      );
    }
    if (isPortletsOwn(error) && window.session.exists) {
      window.session.announceByCookie();
      await tryWrite(this.#saveSession(window), this.log, request);
    }
    throw error;
  }

  #keepCookies(window: PortletWindow, headers: [string, string][], isContent: boolean): void {
    const { request, version } = window.call;
    for (const cookie of window.cookies.keep(headers, isContent && version === 2, this.addresses.isSecure(request))) {
      const fields = { requestId: traceOf(request).requestId, portlet: window.definition.handle, cookie };
      this.log.warn(fields, `a cookie was not set, as one user's would take more than ${MOST_COOKIE_BYTES} bytes`);
    }
  }

  /** A clone that has been destroyed or has expired since leaves the window with the offered portlet. */
  async #findAgain(call: Call, caller: Caller, handle: string): Promise<Portlet | undefined> {
    try {
      return await this.portlets.find(call, caller, handle);
    } catch (error) {
      if (error instanceof WsrpFault) return undefined;
      throw error;
    }
  }

  #saveSession(window: PortletWindow): Promise<SessionContext | undefined> {
    window.noteInSession();
    return this.sessions.save(window.call, window.session, window.application);
  }
}
