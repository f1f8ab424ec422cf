import type { Evictions } from "../markup/index.js";
import { PageError, type PageLimits, type PlacedWindow, type Titles } from "../model/index.js";
import type { Customisations, WindowCustomisations } from "../preferences/index.js";
import { ownerOf, type PageRequest } from "../request/index.js";
import type { PageReads } from "./page-reads.js";

/** What a visitor changes of a window through the portal, and not through its portlet. */
export class Personaliser {
  readonly #titleLength: number;

  constructor(
    private readonly customisations: Customisations,
    private readonly reads: PageReads,
    private readonly evictions: Evictions,
    limits: PageLimits,
  ) {
    this.#titleLength = limits.titleLength;
  }

  async current(request: PageRequest, window: PlacedWindow): Promise<WindowCustomisations> {
    return (await this.reads.loadInTime(request))(window);
  }

  async setTitles(
    request: PageRequest,
    window: PlacedWindow,
    titles: Titles,
    expected?: Titles,
  ): Promise<Titles | undefined> {
    const columns = { title: this.#tidy(titles.title), short_title: this.#tidy(titles.shortTitle) };
    let unexpected: Titles | undefined;
    await this.customisations.update(window, ownerOf(request), (row) => {
      if (row.title === columns.title && row.short_title === columns.short_title) return undefined;
      const stored = { title: row.title ?? "", shortTitle: row.short_title ?? "" };
      if (expected && (stored.title !== expected.title || stored.shortTitle !== expected.shortTitle))
        unexpected = stored;
      return unexpected ? undefined : { ...row, ...columns };
    });
    return unexpected;
  }

  async reset(request: PageRequest, window: PlacedWindow): Promise<void> {
    const row = { page: window.pageKey, owner: ownerOf(request), window_id: window.id };
    await this.customisations.remove((where) => where.and(row));
    await this.evictions.evict(window, request.visitor.owner);
  }

  #tidy(text = ""): string | null {
    const title = text
      .toWellFormed()
      .replace(/\p{Cc}+/gu, " ")
      .trim();
    if ([...title].length <= this.#titleLength) return title || null;
    throw new PageError(400, `A title may have up to ${this.#titleLength} characters (limits.titleLength).`);
  }
}
