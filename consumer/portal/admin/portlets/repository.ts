// /admin/portlets: every offered portlet. With `page`, it is where portlets are chosen for that page.
import { html } from "../../../../src/text/html.js";
import { hidden, input, select, type Choice } from "../../screens/fields.js";
import type { Form } from "../../screens/form.js";
import type { Screen } from "../../screens/screen.js";
import { awaitConnections, clientOf, type Admin } from "../context.js";
import { emptyState, linkButton, show, type Heading } from "../layout.js";
import { pagePath } from "../pages/site-page.js";
import { offsetOf, pager, PER_SCREEN } from "../paging.js";
import { titleOf } from "../producers/state.js";
import { cards, type Destination } from "./cards.js";
import { offeredPortlets, search } from "./offered.js";

export function destinationOf(query: Form): Destination | undefined {
  return query.get("page") ? { page: query.get("page"), column: query.get("column") } : undefined;
}

function headingFor(screen: Screen, admin: Admin, to: Destination | undefined): Heading {
  if (!to) return { section: "portlets", title: screen.text("portlets.repository") };
  const { page } = screen.found(admin.snapshot.pages.get(to.page));
  return {
    section: "pages",
    title: screen.text("pages.addPortlet"),
    parent: [pagePath(page), page.title || page.name],
  };
}

export async function showRepository(screen: Screen, admin: Admin): Promise<void> {
  const { text, query } = screen;
  await awaitConnections(admin);
  const to = destinationOf(query);
  const head = headingFor(screen, admin, to);
  const producers = [...admin.snapshot.producers.values()];
  const silent = producers.filter(({ name, settings }) => !settings?.disabled && !clientOf(admin, name)?.connection);
  const missing =
    silent.length > 0 &&
    html`<p class="notice warning">${text("portlets.silent", { names: silent.map(titleOf).join(", ") })}</p>`;
  const all = offeredPortlets(screen, admin);
  if (all.length === 0) {
    const next = screen.person?.administrator && linkButton(screen, "/admin/register", "producers.register", "primary");
    return show(screen, head, html`${missing}${emptyState(text("portlets.none"), next)}`);
  }

  const [producer, type] = [query.get("producer"), query.get("type")];
  const found = search(all, query.get("q")).filter(
    (portlet) => (!producer || portlet.producer === producer) && (!type || portlet.contentTypes.includes(type)),
  );
  const types = [...new Set(all.flatMap(({ contentTypes }) => contentTypes))].sort();
  const any: Choice = ["", text("list.all")];
  const shown = found.slice(offsetOf(screen), offsetOf(screen) + PER_SCREEN);
  show(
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
