import { CookieJar, type StoredCookie } from "../cookie-jar.js";

/** One window's session. One that has ended stays, without an id, so that a merge does not revive it. */
export interface Session {
  id?: string;
  /** The cookie group that it lives in. */
  group: string;
  usedAt: number;
  /** Absent if it never expires. */
  idleMs?: number;
  /** Digests of the user context and the templates that the producer holds in it. */
  user?: string;
  templates?: string;
}

/** A conversation as plain JSON. */
export interface ConversationData {
  registrationId: string;
  groups: [name: string, { resetAt: number; initialised: boolean; cookies: StoredCookie[] }][];
  sessions: [instanceKey: string, Session][];
}

/** The cookies of one user, or of one user and portlet group. */
export interface CookieGroup {
  readonly jar: CookieJar;
  readonly resetAt: number;
  initialised: boolean;
  /** The initCookie call in flight. */
  initialising?: Promise<void>;
  /** The call in flight that is expected to bring the session cookie. See session-cookies.ts. */
  firstCall?: Promise<unknown>;
}

/** All that is remembered between one visitor and one producer. A visitor's parallel calls share one object. */
export class Conversation {
  /** Whether there is something new to save. The code that saves it resets this. */
  changed = false;
  onChange: (() => void) | undefined;
  readonly groups = new Map<string, CookieGroup>();
  readonly sessions = new Map<string, Session>();
  #registrationId = "";

  constructor(data?: ConversationData) {
    if (data) this.merge(data);
  }

  get isEmpty(): boolean {
    for (const group of this.groups.values()) if (group.initialised || !group.jar.isEmpty) return false;
    return this.sessions.size === 0;
  }

  readonly touch = (): void => {
    this.changed = true;
    this.onChange?.();
  };

  /** Cookies and sessions end with the registration that they were made under. */
  belongTo(registrationId: string): void {
    if (registrationId === this.#registrationId) return;
    this.#registrationId = registrationId;
    this.clear();
  }

  clear(): void {
    const hadContent = !this.isEmpty;
    this.groups.clear();
    this.sessions.clear();
    if (hadContent) this.touch();
  }

  group(name: string): CookieGroup {
    return this.groups.get(name) ?? this.#startGroup(name, 0);
  }

  /**
   * Starts a group afresh, unless a parallel call has already replaced `refused`. Replies that are still on their way
   * put their cookies in the old jar, where they do no harm.
   */
  resetGroup(name: string, refused: CookieGroup): void {
    if (this.groups.get(name) !== refused) return;
    refused.jar.onChange = undefined;
    this.#startGroup(name, Math.max(Date.now(), refused.resetAt + 1));
    for (const [key, session] of this.sessions) if (session.group === name) this.endSession(key, session.id);
    this.touch();
  }

  setSession(instanceKey: string, session: Session, limit = Infinity): void {
    const usedAt = Math.max(session.usedAt, (this.sessions.get(instanceKey)?.usedAt ?? 0) + 1);
    this.sessions.delete(instanceKey);
    this.sessions.set(instanceKey, { ...session, usedAt });
    for (const oldest of this.sessions.keys()) {
      if (this.sessions.size <= limit) break;
      this.sessions.delete(oldest);
    }
    this.touch();
  }

  /** Forgets a window's session, unless a parallel call has already replaced it. */
  endSession(instanceKey: string, id: string | undefined): void {
    const session = this.sessions.get(instanceKey);
    if (id === undefined || session?.id !== id) return;
    this.sessions.set(instanceKey, { group: session.group, usedAt: Math.max(Date.now(), session.usedAt + 1) });
    this.touch();
  }

  /** Takes in what another instance saved. Of each cookie and session, the newest stays. */
  merge(data: ConversationData): void {
    if (this.isEmpty) this.#registrationId = data.registrationId;
    else if (data.registrationId !== this.#registrationId) return;
    for (const [name, theirs] of data.groups) {
      const known = this.groups.get(name);
      if (known && known.resetAt > theirs.resetAt) continue;
      const group = known?.resetAt === theirs.resetAt ? known : this.#startGroup(name, theirs.resetAt);
      group.initialised ||= theirs.initialised;
      group.jar.limit = Math.max(group.jar.limit, theirs.cookies.length);
      group.jar.merge(theirs.cookies);
    }
    for (const [key, theirs] of data.sessions) {
      if (theirs.usedAt > (this.sessions.get(key)?.usedAt ?? 0)) this.sessions.set(key, theirs);
    }
  }

  toJSON(): ConversationData {
    return {
      registrationId: this.#registrationId,
      groups: [...this.groups].map(([name, { resetAt, initialised, jar }]) => [
        name,
        { resetAt, initialised, cookies: jar.toJSON() },
      ]),
      sessions: [...this.sessions],
    };
  }

  #startGroup(name: string, resetAt: number): CookieGroup {
    const group = { jar: new CookieJar(), resetAt, initialised: false };
    group.jar.onChange = this.touch;
    this.groups.set(name, group);
    return group;
  }
}
