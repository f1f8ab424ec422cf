import { digest } from "../digest.js";
import type { PortalUser } from "../types.js";

/** What a signed-in user's preferences are kept under. The id may hold anything, and the database may not. */
export const ownerOfUser = (userId: string): string => `user ${digest(userId)}`;

export const isAnonymousOwner = (owner: string): boolean => owner.startsWith("anonymous ");

/** Who is asking. The database holds only digests of the cookie, and they are made when first needed. */
export class Visitor {
  readonly sessionId: string;
  readonly user: PortalUser | undefined;
  /** The id was made for this request, so nothing can be stored under it yet. */
  readonly isNew: boolean;
  #session: string | undefined;
  #owner: string | undefined;

  constructor(sessionId: string, user: PortalUser | undefined, isNew: boolean) {
    this.sessionId = sessionId;
    this.user = user;
    this.isNew = isNew;
  }

  /** Differs for each user of one browser, so signing in starts afresh with every producer. */
  get session(): string {
    return (this.#session ??= digest(JSON.stringify([this.sessionId, this.user?.id])));
  }

  get owner(): string {
    return (this.#owner ??= this.user ? ownerOfUser(this.user.id) : `anonymous ${this.session}`);
  }

  get userName(): string | undefined {
    return this.user && (this.user.name ?? this.user.id);
  }
}
