// /admin/pages: the pages, in the order of the navigation.
import { html, type Html } from "../../../../src/text/html.js";
import type { Screen } from "../../ui/index.js";
import { audienceBadges, findSitePage, pagePath, storedRevision, type AdminSite } from "../lookup/index.js";
import { emptyState, fileBadge, linkButton, showAdminScreen, table } from "../widgets/index.js";
import { moveButton } from "./move-button.js";

export function listPages(screen: Screen, { snapshot }: AdminSite): void {
  const { text } = screen;
  const all = [...snapshot.pages.values()];
  const stored = all.filter(({ revision }) => revision !== undefined);
  const rows = all.map((entry) => {
    const { page } = entry;
    const title = page.title || page.name;
    const place = stored.indexOf(entry);
    const button = (way: "up" | "down", possible: boolean): Html =>
      moveButton(screen, { way, id: page.name, title }, possible && way);
    const order = html`${button("up", place > 0)}${button("down", place < stored.length - 1)}`;
    return [
      html`<a href="${screen.url(pagePath(page))}">${title}</a> ${!page.navigation && html`<span class="badge">${text("pages.unlisted")}</span>`}
<span class="detail">${screen.url(`/pages/${page.name}`)}</span>`,
      audienceBadges(screen, page),
      page.columns.flat().length,
      place < 0 ? fileBadge(screen) : screen.post(`${pagePath(page)}/order`, order, html`class="movers" data-in-place`),
    ];
  });
  const create = linkButton(screen, "/admin/new-page", "pages.new", "primary");
  const columns = [text("pages.page"), text("pages.audience"), text("pages.windows"), text("pages.order")];
  showAdminScreen(
    screen,
    { section: "pages", title: text("admin.pages"), actions: rows.length > 0 && create },
    rows.length ? table(columns, rows) : emptyState(text("pages.none"), create),
  );
}

export async function orderPage(screen: Screen, site: AdminSite): Promise<void> {
  const page = findSitePage(screen, site);
  storedRevision(page);
  await site.change((writer) =>
    writer.orderPages((keys) => {
      const from = keys.indexOf(page.key);
      const to = from + (screen.form.get("to") === "up" ? -1 : 1);
      return from < 0 || keys[to] === undefined ? keys : keys.with(from, keys[to]).with(to, page.key);
    }),
  );
  screen.goTo("/admin/pages", "moved");
}
