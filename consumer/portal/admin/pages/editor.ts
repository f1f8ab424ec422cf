// /admin/pages/<name>: a page's windows in their columns. Each change is saved as it is made.
import { html, type Html } from "../../../../src/text/html.js";
import { isHostWindow, type WindowSettings } from "../../../page/index.js";
import type { PortalPage, SitePage } from "../../site/index.js";
import { PortalError, type TextKey } from "../../text/index.js";
import { formErrors, hidden, type Screen } from "../../ui/index.js";
import {
  audienceBadges,
  findSitePage,
  pagePath,
  portletName,
  savePage,
  windowPath,
  windowTitle,
  windowTrouble,
  type AdminSite,
} from "../lookup/index.js";
import { fileBadge, labelled, linkButton, showAdminScreen } from "../widgets/index.js";
import { columnsOf, moveWindow } from "./arrangement.js";
import { defaultsMode } from "./defaults.js";
import { moveButton } from "./move-button.js";
import { presentationNotes } from "./presentation-notes.js";
import { viewAsPath } from "./view-as.js";

function movers(
  screen: Screen,
  { page, revision }: SitePage,
  id: string,
  title: string,
  [x, y]: [number, number],
): Html {
  const { columns } = page;
  const buttons = html`${hidden({ revision, window: id })}
${moveButton(screen, { way: "up", id, title }, y > 0 && `${x},${y - 1}`)}
${moveButton(screen, { way: "down", id, title }, y < columns[x]!.length - 1 && `${x},${y + 1}`)}
${columns.length > 1 && moveButton(screen, { way: "left", id, title }, x > 0 && `${x - 1},${y}`)}
${columns.length > 1 && moveButton(screen, { way: "right", id, title }, x < columns.length - 1 && `${x + 1},${y}`)}`;
  return screen.post(pagePath(page), buttons, html`class="movers" data-in-place`);
}

function windowCard(
  screen: Screen,
  site: AdminSite,
  entry: SitePage,
  window: WindowSettings,
  at: [number, number],
): Html {
  const { text } = screen;
  const editable = entry.revision !== undefined;
  const title = windowTitle(screen, site, window);
  const isText = isHostWindow(window);
  const problem = windowTrouble(screen, site, entry.page, window);
  const focus = screen.query.get("focus") === `card-${window.id}` && html` tabindex="-1" autofocus`;
  const link = (path: string, label: string, look = ""): Html =>
    html`<a class="button small ${look}" href="${screen.url(windowPath(entry.page, window) + path)}"${labelled(label, title)}</a>`;
  return html`<li class="card placed" data-id="${window.id}"${editable && html` draggable="true"`}${focus}>
<div class="placed-head"><h3>${title}</h3>${editable && movers(screen, entry, window.id, title, at)}</div>
<p class="detail">${isText ? text("text.kind") : portletName(site, window)}
${window.roles?.map((role) => html` <span class="badge">${role}</span>`)}</p>
${presentationNotes(screen, site, entry.page, window)}
${problem && html`<p class="notice danger">${problem}</p>`}
<div class="button-row">${defaultsMode(screen, site, window) && link("/defaults", text("window.editDefaults"))}
${editable && [link("", text(isText ? "text.edit" : "form.settings")), link("/remove", text("form.remove"), "danger")]}</div></li>`;
}

function pageActions(screen: Screen, page: PortalPage, editable: boolean): Html {
  const item = (path: string, label: TextKey): Html => html`<a href="${screen.url(path)}">${screen.text(label)}</a> `;
  return html`<div class="button-row"><details class="dropdown page-actions"><summary class="button">${screen.text("site.more")}</summary>
<div class="dropdown-items">${item(`/admin/new-page?parent=${page.name}`, "pages.addBelow")}
${item(`${pagePath(page)}/duplicate`, "pages.duplicate")}${item(viewAsPath(page), "viewAs.link")}
${item(`/admin/history?subject=${encodeURIComponent(page.key ?? page.name)}`, "history.ofPage")}
${screen.person?.administrator && item(`/admin/health/pages/${page.name}`, "waterfall.link")}
${editable && item(`${pagePath(page)}/delete`, "pages.delete")}</div></details>
${editable && linkButton(screen, `${pagePath(page)}/settings`, "pages.settings")}
${linkButton(screen, `/pages/${page.name}`, "pages.view", "primary")}</div>`;
}

export async function showEditor(screen: Screen, site: AdminSite): Promise<void> {
  const { text } = screen;
  const entry = findSitePage(screen, site);
  const { page } = entry;
  const editable = entry.revision !== undefined;
  await site.awaitConnections();
  const columns = columnsOf(page).map((column, x) => {
    const name = text("pages.column", { number: x + 1 });
    const add = screen.url("/admin/portlets", { page: page.name, column: x });
    const write = screen.url(`${pagePath(page)}/new-text`, { column: x });
    return html`<section class="column" data-column="${x}"><h2>${name}</h2>
<ul>${column.map((window, y) => windowCard(screen, site, entry, window, [x, y]))}</ul>
${
  editable &&
  html`<div class="adders"><a class="add" href="${add}"${labelled(text("pages.addPortlet"), name)}</a>
<a class="add" href="${write}"${labelled(text("text.add"), name)}</a></div>`
}</section>`;
  });
  showAdminScreen(
    screen,
    {
      section: "pages",
      title: page.title || page.name,
      parent: ["/admin/pages", text("admin.pages")],
      badges: html`${audienceBadges(screen, page)}${!editable && fileBadge(screen)}`,
      lead: text(editable ? "pages.editorHint" : "pages.managedHint"),
      actions: pageActions(screen, page, editable),
    },
    html`${formErrors(screen.form)}<div class="board" data-layout="${columns.length > 1 ? page.layout : "even"}">${columns}</div>`,
  );
}

/** A move that was meant for an older arrangement is not made; the designer is shown the newer one. */
export async function moveInEditor(screen: Screen, site: AdminSite): Promise<void> {
  const { form } = screen;
  const entry = findSitePage(screen, site);
  const moved = await form.attempt(async () => {
    const window = entry.page.columns.flat().find(({ id }) => id === form.get("window"));
    const to = /^(\d{1,4}),(\d{1,6})$/.exec(form.get("to"));
    if (!window || !to) throw new PortalError("admin.conflict", { status: 409 });
    await savePage(screen, site, entry, moveWindow(entry.page, window, Number(to[1]), Number(to[2])));
  });
  if (moved) return screen.goTo(pagePath(entry.page), "moved", { focus: `card-${form.get("window")}` });
  if (entry.revision !== undefined && form.status === 409) form.errors.set("", screen.text("pages.conflict"));
  await showEditor(screen, await site.reload());
}
