import type { SessionChange, SessionData } from "../../src/container/invocation.js";
import { applySessionChange } from "../../src/container/session-change.js";
import type { Session } from "../state/sessions.js";

type Changes = Map<string, string | null>;

/** Where a call's session is kept, as its ids and cookies have decided. */
export interface SessionPlace {
  owner: string;
  userKey: string | undefined;
  /** The id that the consumer's cookies lead to. */
  sharedId: string | undefined;
  /** Whether that is through initCookie's. */
  derived: boolean;
  stored: Session | undefined;
  /** The window's own session, when it turns out that its application's other windows share another. */
  absorbed: Session | undefined;
}

/** The session of one call, and what the call has changed in it. `WindowSessions` loads and saves it. */
export class WindowSession {
  /** With the changes of this call so far. */
  attributes: SessionData | undefined;
  changes: Changes | undefined;
  changedNotes: Changes | undefined;
  /** The idle time that the portlet asked for. */
  idleSeconds: number | undefined;
  needsCookie = false;

  constructor(readonly place: SessionPlace) {
    this.attributes = place.stored?.attributes;
    if (place.absorbed) this.#absorb(place.absorbed);
  }

  get id(): string | undefined {
    return this.place.stored?.id;
  }

  /** Whether there is a session, or will be once this call is saved. */
  get exists(): boolean {
    return this.place.stored !== undefined || this.changes !== undefined;
  }

  note(key: string): string | undefined {
    return (this.changedNotes?.has(key) ? this.changedNotes.get(key) : this.place.stored?.notes.get(key)) ?? undefined;
  }

  /** Keeps something of the producer's own. With `begin`, that is reason enough to begin a session. */
  setNote(key: string, value: string | null, begin = false): void {
    if (begin) this.changes ??= new Map();
    if ((this.note(key) ?? null) !== value) (this.changedNotes ??= new Map()).set(key, value);
  }

  apply(change: SessionChange | undefined): void {
    if (!change) return;
    this.attributes = applySessionChange(this.attributes, change);
    this.changes ??= new Map();
    for (const [key, value] of change.entries) this.changes.set(key, value);
    this.needsCookie ||= change.shared === true;
    this.idleSeconds = change.maxInactiveSeconds ?? this.idleSeconds;
  }

  /** For a reply that has no place for a session's id. */
  announceByCookie(): void {
    this.needsCookie ||= this.place.stored === undefined || this.place.absorbed !== undefined;
  }

  /** Windows that render side by side each begin a session before any has the cookie. They come together here. */
  #absorb(own: Session): void {
    this.apply({ entries: new Map([...own.attributes].filter(([key]) => !this.attributes!.has(key))) });
    for (const [key, value] of own.notes) if (this.note(key) === undefined) this.setNote(key, value);
  }
}
