import type { SessionChange, SessionData } from "../../src/container/invocation.js";
import { applySessionChange } from "../../src/container/session-change.js";
import { WsrpFault } from "../../src/protocol/faults.js";
import type { SessionContext } from "../../src/protocol/types.js";
import { tryWrite } from "../access/caller.js";
import type { Call } from "../call.js";
import type { Session } from "../state/sessions.js";
import { isHandle, newHandle } from "../state/storage.js";
import { derivedSessionId, readCookie, sessionCookieOf, setCookie, USER_COOKIE } from "./cookies.js";

type Changes = Map<string, string | null>;

/**
 * The session of one call. None is stored until a portlet uses it. A window names its session by `sessionID`; the
 * other windows of the application join it by a cookie.
 */
export class WindowSession {
  /** With the changes of this call so far. */
  attributes: SessionData | undefined;
  readonly #call: Call;
  readonly #owner: string;
  readonly #application: string;
  #userKey: string | undefined;
  #stored: Session | undefined;
  /** The window's own session, when it turns out that its application's other windows share another. */
  #absorbed: Session | undefined;
  /** The id that the consumer's cookies lead to, and whether that is through initCookie's. */
  #sharedId: string | undefined;
  #derived = false;
  #changes: Changes | undefined;
  #notes: Changes | undefined;
  #idleSeconds: number | undefined;
  #needsCookie = false;

  constructor(call: Call, owner: string, application: string, userKey: string | undefined) {
    this.#call = call;
    this.#owner = owner;
    this.#application = application;
    this.#userKey = userKey;
  }

  get id(): string | undefined {
    return this.#stored?.id;
  }

  /** Whether there is a session, or will be once this call is saved. */
  get exists(): boolean {
    return this.#stored !== undefined || this.#changes !== undefined;
  }

  /** Throws InvalidCookie or InvalidSession. No portlet code has run by then, so the consumer may try again. */
  async load(sessionId: string | undefined): Promise<void> {
    const { sessions, settings } = this.#call.parts;
    const cookie = readCookie(this.#call, USER_COOKIE);
    this.#derived = cookie !== undefined && isHandle(cookie);
    if (!this.#derived && settings.sessions.initCookie !== "none") {
      throw new WsrpFault("InvalidCookie", "call initCookie first, and send its cookie with the user's calls");
    }
    const own = sessionId ? await sessions.find(this.#owner, sessionId) : undefined;
    if (sessionId) {
      // A consumer may leave out the user context that a session holds, but may not bring another user to it.
      if (!own || (this.#userKey ?? own.userKey) !== own.userKey) {
        throw new WsrpFault("InvalidSession", "the session is not known, or has ended");
      }
      this.#userKey = own.userKey;
    }
    if (this.#derived) this.#sharedId = derivedSessionId(cookie!, this.#owner, this.#application, this.#userKey);
    else if (this.#call.request.headers.cookie)
      this.#sharedId = readCookie(this.#call, sessionCookieOf(this.#application));
    const shared =
      this.#sharedId && this.#sharedId !== own?.id ? await sessions.find(this.#owner, this.#sharedId) : undefined;
    this.#stored = shared && shared.userKey === this.#userKey ? shared : own;
    this.attributes = this.#stored?.attributes;
    if (own && own !== this.#stored) this.#absorb(own);
  }

  note(key: string): string | undefined {
    return (this.#notes?.has(key) ? this.#notes.get(key) : this.#stored?.notes.get(key)) ?? undefined;
  }

  /** Keeps something of the producer's own. With `begin`, that is reason enough to begin a session. */
  setNote(key: string, value: string | null, begin = false): void {
    if (begin) this.#changes ??= new Map();
    if ((this.note(key) ?? null) !== value) (this.#notes ??= new Map()).set(key, value);
  }

  apply(change: SessionChange | undefined): void {
    if (!change) return;
    this.attributes = applySessionChange(this.attributes, change);
    this.#changes ??= new Map();
    for (const [key, value] of change.entries) this.#changes.set(key, value);
    this.#needsCookie ||= change.shared === true;
    if (change.maxInactiveSeconds === undefined) return;
    this.#idleSeconds = this.#withinLimit(change.maxInactiveSeconds);
  }

  /** For a reply that has no place for a session's id. */
  announceByCookie(): void {
    this.#needsCookie ||= this.#stored === undefined || this.#absorbed !== undefined;
  }

  /** Stores the changes, and says which session the window has now. */
  async save(): Promise<SessionContext | undefined> {
    const { sessions, settings, container } = this.#call.parts;
    let session = this.#stored;
    if (this.#changes || (session && this.#notes)) {
      const declared = container.catalog.applications.get(this.#application)?.sessionTimeoutSeconds;
      const edit = {
        id: session?.id ?? (this.#derived ? this.#sharedId! : newHandle("session")),
        owner: this.#owner,
        userKey: this.#userKey,
        attributes: this.#changes ?? new Map(),
        notes: this.#notes ?? new Map(),
        idleSeconds: this.#idleSeconds,
        defaultIdleSeconds: this.#withinLimit(declared ?? settings.sessions.idleSeconds),
      };
      session = await sessions.save(edit, session);
      if (this.#absorbed) await sessions.release(this.#owner, [this.#absorbed.id]);
    } else if (session) await tryWrite(this.#call, sessions.touch(session));
    if (!session) return undefined;
    if (this.#needsCookie && !this.#derived && this.#sharedId !== session.id) {
      setCookie(this.#call, sessionCookieOf(this.#application), session.id);
    }
    return { sessionID: session.id, expires: Math.ceil(session.idleSeconds) };
  }

  #withinLimit(seconds: number): number {
    return Math.min(seconds > 0 ? seconds : Infinity, this.#call.parts.limits.sessionIdleSeconds);
  }

  /** Windows that render side by side each begin a session before any has the cookie. They come together here. */
  #absorb(own: Session): void {
    this.#absorbed = own;
    this.apply({ entries: new Map([...own.attributes].filter(([key]) => !this.attributes!.has(key))) });
    for (const [key, value] of own.notes) if (this.note(key) === undefined) this.setNote(key, value);
  }
}
