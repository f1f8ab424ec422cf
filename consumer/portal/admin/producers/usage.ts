import { html, type Html } from "../../../../src/text/html.js";
import type { SitePage } from "../../site/index.js";
import type { Screen } from "../../ui/index.js";
import { pagePath, windowTitle, type AdminSite } from "../lookup/index.js";
import { fileBadge } from "../widgets/index.js";

export function pagesUsing({ snapshot }: AdminSite, name: string): SitePage[] {
  return [...snapshot.pages.values()].filter(({ page }) =>
    page.columns.flat().some(({ producer }) => producer === name),
  );
}

/** The pages that show a producer's portlets, each with those windows. */
export function placements(screen: Screen, site: AdminSite, name: string): Html {
  const items = pagesUsing(site, name).map(({ page, revision }) => {
    const windows = page.columns.flat().filter(({ producer }) => producer === name);
    return html`<li><a href="${screen.url(pagePath(page))}">${page.title || page.name}</a> ${revision === undefined && fileBadge(screen)}
<p class="muted">${windows.map((window) => windowTitle(screen, site, window)).join(", ")}</p></li>`;
  });
  return items.length
    ? html`<ul class="rows">${items}</ul>`
    : html`<p class="muted">${screen.text("producers.unused")}</p>`;
}
