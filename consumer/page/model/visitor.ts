import type { UserProfile } from "../../../src/protocol/types.js";
import { digest } from "./ids.js";

/**
 * Someone who has signed in.
 *
 * @example
 * const user: PortalUser = { id: "user-a", roles: ["staff"], profile: { name: { given: "A" } } };
 */
export interface PortalUser {
  /** Stable, and never given to anyone else. Preferences are kept under it. */
  id: string;
  /** What producers know the user by. The default is the id. */
  name?: string;
  roles?: readonly string[];
  /** A producer gets only the fields that its `profileFields` lists. */
  profile?: UserProfile;
}

export type DeviceClass = "desktop" | "tablet" | "phone";

/** What a signed-in user's preferences are kept under. The id may hold anything, and the database may not. */
export const ownerOfUser = (userId: string): string => `user ${digest(userId)}`;

export const isAnonymousOwner = (owner: string): boolean => owner.startsWith("anonymous ");

/** Who is asking. The database holds only digests of the cookie, and they are made when first needed. */
export class Visitor {
  #session: string | undefined;
  #owner: string | undefined;

  constructor(
    readonly sessionId: string,
    readonly user: PortalUser | undefined,
    /** The id was made for this request, so nothing can be stored under it yet. */
    readonly isNew: boolean,
  ) {}

  /** Differs for each user of one browser, so signing in starts afresh with every producer. */
  get session(): string {
    return (this.#session ??= digest(JSON.stringify([this.sessionId, this.user?.id])));
  }

  /** What their preferences are kept under. */
  get owner(): string {
    return (this.#owner ??= this.user ? ownerOfUser(this.user.id) : `anonymous ${this.session}`);
  }

  /** An anonymous visitor who has only just got a cookie has stored nothing, so nothing need be looked up. */
  get isStranger(): boolean {
    return this.isNew && !this.user;
  }

  get userName(): string | undefined {
    return this.user && (this.user.name ?? this.user.id);
  }
}
