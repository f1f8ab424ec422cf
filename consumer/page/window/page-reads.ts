// What all the windows of a view need from the database, and what stands in for it while the database is away.
import { LRUCache } from "lru-cache";
import type { Store } from "../../../src/store/store.js";
import type { Evictions } from "../markup/index.js";
import { DEFAULTS, type Customisations, type PageCustomisations } from "../preferences/index.js";
import type { Producers } from "../producers/index.js";
import { knownOwnerOf, type PageRequest } from "../request/index.js";

const REMEMBERED_VIEWS = 1000;

export class PageReads {
  /** By page and owner, and by page alone for its defaults. */
  readonly #lastRead = new LRUCache<string, PageCustomisations>({ max: REMEMBERED_VIEWS });

  constructor(
    private readonly store: Store,
    private readonly producers: Producers,
    private readonly customisations: Customisations,
    private readonly evictions: Evictions,
  ) {}

  /** The result is only for showing. Whatever writes reads its row again. */
  async load(request: PageRequest): Promise<PageCustomisations> {
    const { page, visitor, options } = request;
    const owner = knownOwnerOf(request);
    if (!this.store.shared) return this.customisations.ofPage(page.key, owner);
    const read = async (): Promise<PageCustomisations> => {
      const [loaded] = await Promise.all([
        this.customisations.ofPage(page.key, owner),
        this.evictions.catchUp(page.key, visitor),
      ]);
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

  /** Fails if `request`'s page has passed its deadline with no answer. */
  async loadInTime(request: PageRequest): Promise<PageCustomisations> {
    return this.store.within(() => this.producers.databaseWaitsOf(request.options.page).deadlineMs, this.load(request));
  }
}
