// /admin/portlets: every offered portlet. With `page`, it is where portlets are chosen for that page.
import { html } from "../../../../src/text/html.js";
import { hidden, input, select, type Choice, type Form, type Screen } from "../../ui/index.js";
import { offeredPortlets, pagePath, search, titleOf, type AdminSite } from "../lookup/index.js";
import {
  emptyState,
  linkButton,
  offsetOf,
  pager,
  PER_SCREEN,
  showAdminScreen,
  type Heading,
} from "../widgets/index.js";
import { cards, type Destination } from "./cards.js";

export function destinationOf(query: Form): Destination | undefined {
  return query.get("page") ? { page: query.get("page"), column: query.get("column") } : undefined;
}

function headingFor(screen: Screen, site: AdminSite, to: Destination | undefined): Heading {
  if (!to) return { section: "portlets", title: screen.text("portlets.repository") };
  const { page } = screen.found(site.snapshot.pages.get(to.page));
  return {
    section: "pages",
    title: screen.text("pages.addPortlet"),
    parent: [pagePath(page), page.title || page.name],
  };
}

export async function showRepository(screen: Screen, site: AdminSite): Promise<void> {
  const { text, query } = screen;
  await site.awaitConnections();
  const to = destinationOf(query);
  const head = headingFor(screen, site, to);
  const producers = [...site.snapshot.producers.values()];
  const silent = producers.filter(({ name, settings }) => !settings?.disabled && !site.clientOf(name)?.connection);
  const missing =
    silent.length > 0 &&
    html`<p class="notice warning">${text("portlets.silent", { names: silent.map(titleOf).join(", ") })}</p>`;
  const all = offeredPortlets(screen, site);
  if (all.length === 0) {
    const next = screen.person?.administrator && linkButton(screen, "/admin/register", "producers.register", "primary");
    return showAdminScreen(screen, head, html`${missing}${emptyState(text("portlets.none"), next)}`);
  }

  const [producer, type] = [query.get("producer"), query.get("type")];
  const found = search(all, query.get("q")).filter(
    (portlet) => (!producer || portlet.producer === producer) && (!type || portlet.contentTypes.includes(type)),
  );
  const types = [...new Set(all.flatMap(({ contentTypes }) => contentTypes))].sort();
  const any: Choice = ["", text("list.all")];
  const shown = found.slice(offsetOf(screen), offsetOf(screen) + PER_SCREEN);
  showAdminScreen(
    screen,
    head,
    html`${missing}<form class="filters" role="search" action="${screen.url("/admin/portlets")}" data-live>${hidden({ ...to })}
${input(query, "q", text("list.search"), { type: "search", attributes: html`placeholder="${text("portlets.searchHint")}"` })}
${select(query, "producer", text("producers.producer"), [any, ...producers.map((one): Choice => [one.name, titleOf(one)])])}
${select(query, "type", text("portlets.contentType"), [any, ...types.map((one): Choice => [one, one])])}
<button>${text("list.search")}</button></form>
<div id="results"><h2 class="count" data-announce>${text("portlets.count", { count: found.length })}</h2>
${found.length ? cards(screen, shown, to) : emptyState(text("list.noMatch"))}${pager(screen, "/admin/portlets", found.length)}</div>`,
  );
}
