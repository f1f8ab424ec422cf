// What a visitor changes of a window through the portal rather than through its portlet.
import { PageError } from "../page-error.js";
import type { PlacedWindow } from "../page-plan.js";
import type { PageRequest } from "../page-request.js";
import type { Titles } from "../types.js";

export async function setTitles(request: PageRequest, window: PlacedWindow, titles: Titles): Promise<void> {
  const { customisations, limits } = request.parts;
  const tidy = (text: string | undefined): string | null => {
    const title =
      text
        ?.toWellFormed()
        .replace(/\p{Cc}+/gu, " ")
        .trim() ?? "";
    if ([...title].length <= limits.titleLength) return title || null;
    throw new PageError(400, `A title may have up to ${limits.titleLength} characters (limits.titleLength).`);
  };
  const columns = { title: tidy(titles.title), short_title: tidy(titles.shortTitle) };
  await customisations.update(window, request.owner, (row) =>
    row.title === columns.title && row.short_title === columns.short_title ? undefined : { ...row, ...columns },
  );
}

export async function resetWindow(request: PageRequest, window: PlacedWindow): Promise<void> {
  const { customisations, evictions } = request.parts;
  await customisations.remove((where) =>
    where.and({ page: window.pageKey, owner: request.owner, window_id: window.id }),
  );
  await evictions.evict(window, request.visitor.owner);
}
