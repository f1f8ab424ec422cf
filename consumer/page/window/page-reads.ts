// What all the windows of a view need from the database, and what stands in for it while the database is away.
import type { IncomingMessage } from "node:http";
import { LRUCache } from "lru-cache";
import { mostEntries } from "../../../src/most-entries.js";
import type { Store } from "../../../src/store/store.js";
import { flatCopy } from "../../../src/text/flat-copy.js";
import type { Evictions } from "../markup/index.js";
import { Visitor, type PageLimits, type PortalUser } from "../model/index.js";
import { DEFAULTS, type Customisations, type PageCustomisations } from "../preferences/index.js";
import type { Producers } from "../producers/index.js";
import { knownOwnerOf, readVisitorCookie, type PageRequest } from "../request/index.js";
import type { ConversationRow, Conversations } from "../sessions/index.js";

const REMEMBERED_VIEWS = 1000;

type Reading = Promise<[PageCustomisations, ConversationRow[], void]>;

/** Two views for which this is the same read the same rows. */
const nameOf = (page: string, visitor: Visitor, owner: string | undefined): string =>
  `${page} ${owner} ${visitor.isNew ? "" : visitor.session}`;

export class PageReads {
  /** By page and owner, and by page alone for its defaults. */
  readonly #lastRead = new LRUCache<string, PageCustomisations>({ max: REMEMBERED_VIEWS });
  /** Who was last signed in with each visitor's cookie. It only guides `readAhead`, and grants nothing. */
  readonly #lastUsers: LRUCache<string, PortalUser>;
  readonly #ahead = new WeakMap<IncomingMessage, { name: string; reading: Reading }>();

  constructor(
    private readonly store: Store,
    private readonly producers: Producers,
    private readonly customisations: Customisations,
    private readonly conversations: Conversations,
    private readonly evictions: Evictions,
    limits: PageLimits,
  ) {
    this.#lastUsers = new LRUCache(mostEntries(limits.cachedVisitors));
  }

  /** Begins the reads of the view that this most likely is, so that they share a statement with the host's own. */
  readAhead(http: IncomingMessage, page: string): void {
    const id = readVisitorCookie(http);
    const visitor = new Visitor(id ?? "", id === undefined ? id : this.#lastUsers.get(id), id === undefined);
    const owner = visitor.isStranger ? undefined : visitor.owner;
    const reading = this.#read(page, visitor, owner);
    // If the guess was right, `load` meets the failure.
    reading.catch(() => {});
    this.#ahead.set(http, { name: nameOf(page, visitor, owner), reading });
  }

  /** The result is only for showing. Whatever writes reads its row again. */
  async load(request: PageRequest): Promise<PageCustomisations> {
    const { http, page, visitor, options } = request;
    const owner = knownOwnerOf(request);
    if (!this.store.shared) return this.customisations.ofPage(page.key, owner);
    if (!visitor.isNew) this.#lastUsers.set(flatCopy(visitor.sessionId), visitor.user && { id: visitor.user.id });
    const read = async (): Promise<PageCustomisations> => {
      // What was read before an action is out of date after it.
      const ahead = request.reached ? undefined : this.#ahead.get(http);
      const isRead = ahead?.name === nameOf(page.key, visitor, owner);
      const [loaded, conversations] = await (isRead ? ahead.reading : this.#read(page.key, visitor, owner));
      request.conversations.offer(conversations);
      if (owner === DEFAULTS) return loaded;
      if (owner !== undefined) this.#lastRead.set(`${page.key} ${owner}`, loaded);
      this.#lastRead.set(page.key, (window) => ({ defaults: loaded(window).defaults }));
      return loaded;
    };
    if (owner === DEFAULTS) return read();
    const lastRead = (): PageCustomisations | undefined =>
      this.#lastRead.get(`${page.key} ${owner}`) ?? this.#lastRead.get(page.key);
    return this.store.readOr(this.producers.databaseWaitsOf(options.page).patienceMs, read, lastRead);
  }

  #read(page: string, visitor: Visitor, owner: string | undefined): Reading {
    return Promise.all([
      this.customisations.ofPage(page, owner),
      visitor.isNew ? [] : this.conversations.load(visitor.session),
      this.evictions.catchUp(page, visitor),
    ]);
  }

  /** Fails if `request`'s page has passed its deadline with no answer. */
  async loadInTime(request: PageRequest): Promise<PageCustomisations> {
    return this.store.within(this.producers.databaseWaitsOf(request.options.page).deadlineMs, this.load(request));
  }
}
