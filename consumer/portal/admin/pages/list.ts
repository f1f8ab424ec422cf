// /admin/pages: the tree of pages. A large one is shown a level at a time, and can be searched.
import { html, type Html } from "../../../../src/text/html.js";
import { treeOf, type PortalPage, type Snapshot } from "../../site/index.js";
import { hidden, input, type Screen } from "../../ui/index.js";
import {
  audienceBadges,
  findSitePage,
  pagePath,
  storedRevision,
  withoutAccents,
  type AdminSite,
} from "../lookup/index.js";
import {
  emptyState,
  fileBadge,
  linkButton,
  offsetOf,
  pager,
  PER_SCREEN,
  showAdminScreen,
  table,
} from "../widgets/index.js";
import { moveButton } from "./move-button.js";
import { MOST_INDENTS } from "./tree-fields.js";

const PATH = "/admin/pages";
/** Fewer pages than this are all in sight. */
const SEARCHED_FROM = 10;

interface Row {
  page: PortalPage;
  depth: number;
}

const titleOf = ({ name, title }: PortalPage): string => title || name;

/** The rows for the branch below `top`: all of it if it fits a screen, or else its first level. */
function branchOf({ pageList }: Snapshot, top: PortalPage | undefined): { rows: Row[]; isWhole: boolean } {
  const outline = treeOf(pageList).outline(top);
  const isWhole = outline.length <= PER_SCREEN;
  return { rows: isWhole ? outline : outline.filter(({ depth }) => depth === 0), isWhole };
}

function matching({ pageList }: Snapshot, query: string): Row[] {
  const words = withoutAccents(query).split(/\s+/);
  return treeOf(pageList)
    .outline()
    .flatMap(({ page }) => {
      const text = withoutAccents([page.name, page.title, ...Object.values(page.titles ?? {})].join(" "));
      return words.every((word) => text.includes(word)) ? { page, depth: 0 } : [];
    });
}

/** The page and those beside it that can change places with it. The file's pages keep theirs. */
function movableWith({ pageList, pages }: Snapshot, page: PortalPage): PortalPage[] {
  const tree = treeOf(pageList);
  return tree.childrenOf(tree.parentOf(page)).filter(({ name }) => pages.get(name)!.revision !== undefined);
}

function movers(screen: Screen, snapshot: Snapshot, page: PortalPage): Html {
  const siblings = movableWith(snapshot, page);
  const place = siblings.indexOf(page);
  if (place < 0) return fileBadge(screen);
  const button = (way: "up" | "down", possible: boolean): Html =>
    moveButton(screen, { way, id: page.name, title: titleOf(page) }, possible && way);
  const buttons = html`${hidden({ below: screen.query.optional("below") })}${button("up", place > 0)}${button("down", place < siblings.length - 1)}`;
  return screen.post(`${pagePath(page)}/order`, buttons, html`class="movers" data-in-place`);
}

function pageCell(
  screen: Screen,
  { pageList }: Snapshot,
  { page, depth }: Row,
  view: "whole" | "level" | "search",
): Html {
  const { text } = screen;
  const tree = treeOf(pageList);
  const above = tree.ancestorsOf(page).map(titleOf).join(" › ");
  const count = view === "whole" ? 0 : tree.outline(page).length;
  const isOrphan = page.parent !== undefined && !tree.parentOf(page);
  return html`<div class="branch"${depth > 0 && html` data-below style="--depth: ${Math.min(depth, MOST_INDENTS)}"`}>
${depth > 0 && html`<span class="visually-hidden">${above} ›</span>`}
<a href="${screen.url(pagePath(page))}">${titleOf(page)}</a>
${!page.navigation && html`<span class="badge">${text("pages.unlisted")}</span>`}
${isOrphan && html`<span class="badge warning">${text("pages.parentGone", { name: page.parent! })}</span>`}
<span class="detail">${view === "search" && above && `${above} · `}${screen.url(`/pages/${page.name}`)}
${count > 0 && html`· <a href="${screen.url(PATH, { below: page.name })}">${text("pages.below", { count })}</a>`}</span></div>`;
}

export function listPages(screen: Screen, { snapshot }: AdminSite): void {
  const { text, query } = screen;
  const tree = treeOf(snapshot.pageList);
  const top = tree.find(query.get("below"));
  const search = query.get("q");
  const branch = branchOf(snapshot, top);
  const all = search ? matching(snapshot, search) : branch.rows;
  const view = search ? "search" : branch.isWhole ? "whole" : "level";
  const offset = offsetOf(screen);
  const rows = all.slice(offset, offset + PER_SCREEN).map((row) => {
    const { page } = row;
    const cells = [pageCell(screen, snapshot, row, view), audienceBadges(screen, page), page.columns.flat().length];
    return search ? cells : [...cells, movers(screen, snapshot, page)];
  });
  const columns = [
    text("pages.page"),
    text("pages.audience"),
    text("pages.windows"),
    ...(search ? [] : [text("pages.order")]),
  ];
  const create = linkButton(screen, `/admin/new-page${top ? `?parent=${top.name}` : ""}`, "pages.new", "primary");
  const searchForm = html`<form class="filters" role="search" action="${screen.url(PATH)}" data-live>
${input(query, "q", text("list.search"), { type: "search", attributes: html`placeholder="${text("pages.searchHint")}"` })}
${hidden({ below: top?.name })}<button>${text("list.search")}</button></form>`;
  const count = search ? all.length : tree.outline(top).length;
  const results = html`<div id="results"><h2 class="count" data-announce>${text("pages.count", { count })}</h2>
${rows.length ? table(columns, rows) : emptyState(text(search ? "list.noMatch" : "pages.none"))}${pager(screen, PATH, all.length)}</div>`;
  const up = top && tree.parentOf(top);
  const { size } = snapshot.pages;
  showAdminScreen(
    screen,
    {
      section: "pages",
      title: top ? text("site.below", { title: titleOf(top) }) : text("admin.pages"),
      parent: top && (up ? [`${PATH}?below=${up.name}`, titleOf(up)] : [PATH, text("admin.pages")]),
      actions: size > 0 && create,
    },
    size ? html`${size >= SEARCHED_FROM && searchForm}${results}` : emptyState(text("pages.none"), create),
  );
}

/** Swaps a page with its neighbour under the same parent, and leads back to the part of the list that now has it. */
export async function orderPage(screen: Screen, site: AdminSite): Promise<void> {
  const { form } = screen;
  const entry = findSitePage(screen, site);
  storedRevision(entry);
  const way = form.get("to") === "up" ? "up" : "down";
  const siblings = movableWith(site.snapshot, entry.page);
  const place = siblings.indexOf(entry.page) + (way === "up" ? -1 : 1);
  const other = siblings[place];
  await site.change((writer) =>
    writer.orderPages((keys) => {
      const [from, to] = [keys.indexOf(entry.key), keys.indexOf(other?.key ?? "")];
      return from < 0 || to < 0 ? keys : keys.with(from, keys[to]!).with(to, entry.key);
    }),
  );
  const below = form.optional("below");
  const { rows } = branchOf(site.snapshot, treeOf(site.snapshot.pageList).find(below ?? ""));
  const row = Math.max(
    0,
    rows.findIndex(({ page }) => page === (other ?? entry.page)),
  );
  // At the end of the list, the arrow that was pressed is disabled.
  const isAtEnd = way === "up" ? place <= 0 : place >= siblings.length - 1;
  const focus = `${(way === "up") === isAtEnd ? "down" : "up"}-${entry.page.name}`;
  screen.goTo(PATH, "moved", { below, from: row - (row % PER_SCREEN) || undefined, focus });
}
