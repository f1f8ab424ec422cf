// /admin/history: who changed what. A designer sees only the changes to pages.
import { html, type Html } from "../../../../src/text/html.js";
import { KINDS, type Entry } from "../../history/index.js";
import type { SitePage } from "../../site/index.js";
import { hidden, input, select, type Choice, type Screen } from "../../ui/index.js";
import { pagePath, producerPath, type AdminSite } from "../lookup/index.js";
import {
  byline,
  changeTable,
  emptyState,
  labelled,
  linkButton,
  offsetOf,
  pager,
  PER_SCREEN,
  showAdminScreen,
} from "../widgets/index.js";

const PATH = "/admin/history";

function entryItem(screen: Screen, { snapshot }: AdminSite, entry: Entry, page: SitePage | undefined): Html {
  const { text } = screen;
  const { id, kind, subject, action, before, after } = entry;
  const name = entry.name || text(kind === "page" ? "history.order" : "settings.site");
  const isProducer = kind === "producer" && snapshot.producers.has(subject);
  const path = page ? pagePath(page.page) : isProducer && producerPath(subject);
  const table = changeTable(text, entry);
  const canRevert = page?.revision !== undefined && before && after;
  return html`<li><div class="heading-row"><div><h3><span class="badge">${text(`historyKind.${kind}`)}</span>
${path ? html`<a href="${screen.url(path)}">${name}</a>` : name} <span class="muted">${text(`historyAction.${action}`)}</span></h3>${byline(text, entry)}</div>
${canRevert && html`<a class="button small" href="${screen.url(`${PATH}/${id}`)}"${labelled(text("history.goBack"), name)}</a>`}</div>
${table && (before && after ? table : html`<details><summary>${text("history.details")}</summary>${table}</details>`)}</li>`;
}

export async function listHistory(screen: Screen, site: AdminSite): Promise<void> {
  const { text, query } = screen;
  const allowed = screen.person?.administrator ? KINDS : (["page"] as const);
  const chosen = allowed.filter((kind) => kind === query.get("kind"));
  const filter = {
    kinds: chosen.length ? chosen : allowed,
    subject: query.optional("subject"),
    search: query.optional("q"),
  };
  const { entries, total } = await site.history.list(filter, offsetOf(screen), PER_SCREEN);
  const pages = new Map([...site.snapshot.pages.values()].map((page) => [page.key, page]));
  const items = entries.map((entry) =>
    entryItem(screen, site, entry, entry.kind === "page" ? pages.get(entry.subject) : undefined),
  );
  const kinds: Choice[] = [
    ["", text("list.all")],
    ...allowed.map((kind): Choice => [kind, text(`historyKind.${kind}`)]),
  ];
  const isFiltered = chosen.length > 0 || filter.search !== undefined;
  showAdminScreen(
    screen,
    {
      section: "history",
      title: text("admin.history"),
      lead: text("history.hint"),
      parent: filter.subject ? [PATH, text("history.everything")] : undefined,
      actions: linkButton(screen, "/admin/removed", "history.removed"),
    },
    html`<form class="filters" role="search" action="${screen.url(PATH)}" data-live>${hidden({ subject: filter.subject })}
${input(query, "q", text("list.search"), { type: "search", attributes: html`placeholder="${text("history.searchHint")}"` })}
${allowed.length > 1 && select(query, "kind", text("history.kind"), kinds)}<button>${text("list.search")}</button></form>
<div id="results"><h2 class="count" data-announce>${text("history.count", { count: total })}</h2>
${items.length ? html`<ol class="card rows history">${items}</ol>` : emptyState(text(isFiltered ? "list.noMatch" : "history.none"))}${pager(screen, PATH, total)}</div>`,
  );
}
