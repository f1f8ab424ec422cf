import type { ApplicationDefinition } from "../../src/container/definitions.js";
import type { Log } from "../../src/observe/log.js";
import { WsrpFault } from "../../src/protocol/faults.js";
import type { SessionContext } from "../../src/protocol/types.js";
import type { Addresses } from "../addresses.js";
import type { Call } from "../call.js";
import type { ProducerSettings } from "../settings.js";
import type { Session, Sessions } from "../state/sessions.js";
import { newHandle } from "../state/storage.js";
import { tryWrite } from "../state/try-write.js";
import {
  derivedSessionId,
  dropCookie,
  joinCookieOf,
  readCookie,
  sessionCookieOf,
  sessionsToJoin,
  setCookie,
  userCookie,
} from "./cookies.js";
import { isSignedIn } from "./authentication.js";
import { WindowSession } from "./window-session.js";
import type { WindowRequest } from "./window.js";

/**
 * Finds and stores the session of a call. None is stored until a portlet uses it. A window names its session by
 * `sessionID`; the other windows of the application join it by a cookie.
 */
export class WindowSessions {
  constructor(
    private readonly sessions: Sessions,
    private readonly addresses: Addresses,
    private readonly settings: Pick<ProducerSettings, "sessions" | "limits" | "urlTemplates">,
    private readonly log: Log,
  ) {}

  /** Throws InvalidCookie or InvalidSession. No portlet code has run by then, so the consumer may try again. */
  async load(call: Call, owner: string, application: string, request: WindowRequest): Promise<WindowSession> {
    const cookie = userCookie(call);
    const derived = cookie !== undefined;
    if (!derived && this.settings.sessions.initCookie !== "none") {
      throw new WsrpFault("InvalidCookie", "call initCookie first, and send its cookie with the user's calls");
    }
    const sessionId = request.runtimeContext.sessionParams?.sessionID;
    const own = sessionId ? await this.sessions.find(owner, sessionId) : undefined;
    // Where only a token names the user, the session is that user's, whoever the user context claims.
    const userKey = call.needsToken ? call.user?.name : (request.userContext?.userContextKey ?? own?.userKey);
    // A consumer may leave out the user context that a session holds, but may not bring another user to it.
    if (sessionId && (own ? userKey !== own.userKey : this.#leavesToSession(request))) {
      throw new WsrpFault("InvalidSession", "the session is not known, or has ended");
    }
    const sharedId = derived
      ? derivedSessionId(cookie, owner, application, userKey)
      : call.request.headers.cookie && readCookie(call, sessionCookieOf(application));
    const joining = derived ? [] : sessionsToJoin(call, application);
    let shared: Session | undefined;
    if (joining.some((id) => id !== sharedId))
      shared = await this.#join(call, owner, application, userKey, joining, sharedId);
    else if (sharedId) shared = sharedId === own?.id ? own : await this.sessions.find(owner, sharedId);
    const stored = shared && shared.userKey === userKey ? shared : own;
    const absorbed = own?.id === stored?.id || (own && joining.includes(own.id)) ? undefined : own;
    const session = new WindowSession({ owner, userKey, sharedId, derived, stored, absorbed });
    session.needsCookie = stored !== undefined && joining.includes(stored.id);
    return session;
  }

  /**
   * Makes one session of several, before any portlet runs. Calls that do this side by side all choose the lowest id,
   * and read it last: by the time that another session is gone, that one has its attributes.
   */
  async #join(
    call: Call,
    owner: string,
    application: string,
    userKey: string | undefined,
    joining: string[],
    sharedId: string | undefined,
  ): Promise<Session | undefined> {
    const found: Session[] = [];
    for (const id of [...new Set([...joining, sharedId || joining[0]!])].sort().reverse()) {
      const session = await this.sessions.find(owner, id);
      if (session && session.userKey === userKey) found.push(session);
    }
    let kept = found.pop();
    if (kept && found.length) {
      const edit = {
        ...kept,
        attributes: new Map(found.flatMap(({ attributes }) => [...attributes])),
        notes: new Map(found.flatMap(({ notes }) => [...notes])),
        defaultIdleSeconds: kept.idleSeconds,
        onlyMissing: true,
      };
      kept = await this.sessions.save(edit, kept);
      if (kept)
        await this.sessions.release(
          owner,
          found.map(({ id }) => id),
        );
    }
    for (const id of joining) if (id !== kept?.id) dropCookie(call, joinCookieOf(application, id));
    return kept;
  }

  /** Stores the changes, and says which session the window has now. */
  async save(
    call: Call,
    session: WindowSession,
    application: ApplicationDefinition,
  ): Promise<SessionContext | undefined> {
    const { owner, userKey, sharedId, derived, absorbed } = session.place;
    let { stored } = session.place;
    if (session.changes || (stored && session.changedNotes)) {
      const edit = {
        id: stored?.id ?? (derived ? sharedId! : newHandle("session")),
        owner,
        userKey,
        attributes: session.changes ?? new Map<string, string>(),
        notes: session.changedNotes ?? new Map<string, string>(),
        idleSeconds: session.idleSeconds === undefined ? undefined : this.#withinLimit(session.idleSeconds),
        defaultIdleSeconds: this.#withinLimit(application.sessionTimeoutSeconds ?? this.settings.sessions.idleSeconds),
      };
      stored = await this.sessions.save(edit, stored);
      if (absorbed) await this.sessions.release(owner, [absorbed.id]);
    } else if (stored) await tryWrite(this.sessions.touch(stored), this.log, call.request);
    if (!stored) return undefined;
    if (session.needsCookie && !derived && sharedId !== stored.id) {
      const secure = this.addresses.isSecure(call.request);
      setCookie(call, sessionCookieOf(application.name), stored.id, secure);
      setCookie(call, joinCookieOf(application.name, stored.id), stored.id, secure);
    }
    return { sessionID: stored.id, expires: Math.ceil(stored.idleSeconds) };
  }

  /**
   * Whether a request may have left out what it took its session to hold. Only then does its consumer need to hear that
   * the session has ended. Liferay and WSRP4J never drop an id, so any other request just begins a new session.
   */
  #leavesToSession(request: WindowRequest): boolean {
    const { userAuthentication, templates } = request.runtimeContext;
    if (!request.userContext && isSignedIn(userAuthentication)) return true;
    // An action or an event writes no links, and WSRP4J sends no templates with one.
    const writesLinks = !("interactionParams" in request || "eventParams" in request);
    return this.settings.urlTemplates && writesLinks && !templates;
  }

  #withinLimit(seconds: number): number {
    return Math.min(seconds > 0 ? seconds : Infinity, this.settings.limits.sessionIdleSeconds);
  }
}
