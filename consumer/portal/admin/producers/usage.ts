import { html, type Html } from "../../../../src/text/html.js";
import type { Screen } from "../../screens/screen.js";
import type { Admin } from "../context.js";
import { fileBadge } from "../layout.js";
import { pagePath, windowTitle } from "../pages/site-page.js";
import type { SitePage } from "../site/snapshot.js";

export function pagesUsing({ snapshot }: Admin, name: string): SitePage[] {
  return [...snapshot.pages.values()].filter(({ page }) =>
    page.columns.flat().some(({ producer }) => producer === name),
  );
}

/** The pages that show a producer's portlets, each with those windows. */
export function placements(screen: Screen, admin: Admin, name: string): Html {
  const items = pagesUsing(admin, name).map(({ page, revision }) => {
    const windows = page.columns.flat().filter(({ producer }) => producer === name);
    return html`<li><a href="${screen.url(pagePath(page))}">${page.title || page.name}</a> ${revision === undefined && fileBadge(screen)}
<p class="muted">${windows.map((window) => windowTitle(screen, admin, window)).join(", ")}</p></li>`;
  });
  return items.length
    ? html`<ul class="rows">${items}</ul>`
    : html`<p class="muted">${screen.text("producers.unused")}</p>`;
}
