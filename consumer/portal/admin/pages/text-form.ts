// Writing a window in Markdown, with a preview.
import { html, raw, type Html } from "../../../../src/text/html.js";
import { isTooLarge, renderMarkdown } from "../../pages/index.js";
import { portalWindowSettings, writtenPage, type PortalPage, type PortalWindow } from "../../site/index.js";
import { formErrors, hidden, input, textarea, type Screen } from "../../ui/index.js";
import {
  editorOf,
  findSitePage,
  findWindow,
  pageGuard,
  pagePath,
  savePage,
  storedRevision,
  windowPath,
  windowTitle,
  type AdminSite,
} from "../lookup/index.js";
import {
  chosenRoles,
  linkButton,
  roleFields,
  showAdminScreen,
  type FormValues,
  type KnownRoles,
} from "../widgets/index.js";
import { freeWindowId, insertWindow, replaceWindow } from "./arrangement.js";

const FIELDS = ["title", "markdown"] as const;

/** The window as it was typed, unless something is wrong with it or only a preview was asked for. */
function typedWindow(screen: Screen, before: Partial<PortalWindow>): PortalWindow | undefined {
  const { form, text } = screen;
  if (!screen.posted || form.has("preview")) return undefined;
  for (const name of FIELDS) if (!form.get(name)) form.refuse(name, text("form.required"));
  const roles = chosenRoles(form);
  const typed = { title: form.get("title"), markdown: form.get("markdown"), roles: roles.length ? roles : undefined };
  const window = form.check(portalWindowSettings, { ...before, ...typed }, (path) =>
    FIELDS.find((name) => name === path),
  );
  if (window && isTooLarge(typed.markdown)) form.refuse("markdown", text("text.tooLarge"));
  return form.errors.size ? undefined : window;
}

function preview({ form, text, viewer }: Screen): Html {
  const markdown = form.get("markdown");
  const body = markdown
    ? raw(renderMarkdown(markdown, viewer.prefix))
    : html`<p class="muted">${text("text.empty")}</p>`;
  return html`<section class="wsrp-window" id="preview" aria-label="${text("text.preview")}">
<div class="window-bar"><h2>${form.get("title") || text("text.preview")}</h2></div><div class="window-body">${body}</div></section>`;
}

/** `guard` goes at the top of the form. */
async function editor(screen: Screen, site: AdminSite, roles: KnownRoles, path: string, guard: Html): Promise<Html> {
  const { form, text } = screen;
  const fields = html`${guard}${input(form, "title", text("windowField.title"))}
${textarea(form, "markdown", text("text.markdown"), { hint: text("text.hint") })}
${roleFields(form, await roles.list(site.snapshot), text("pages.windowRolesHint"))}
<div class="button-row"><button class="button primary">${text("form.save")}</button>
<button class="button" name="preview" value="true">${text("text.preview")}</button>
${linkButton(screen, pagePath(findSitePage(screen, site).page), "form.cancel")}</div>`;
  return html`<div class="text-editor">${screen.post(path, fields, html`class="card form" data-preview`)}${preview(screen)}</div>`;
}

/** Adding overwrites nothing, so it starts from the page as it is now, and not as it was when the form was made. */
export async function addText(screen: Screen, site: AdminSite, roles: KnownRoles): Promise<void> {
  const { form, text } = screen;
  const entry = findSitePage(screen, site);
  const { page, key } = entry;
  const revision = storedRevision(entry);
  const column = (screen.posted ? form : screen.query).get("column");
  if (screen.posted) await roles.check(form, site.snapshot);
  const window = typedWindow(screen, { id: freeWindowId(page, form.get("title"), await site.removals.windowIds(key)) });
  const save = (): Promise<void> =>
    site.change((writer) => writer.savePage(key, writtenPage(insertWindow(page, window!, column)), revision));
  if (window && (await form.attempt(save))) return screen.goTo(pagePath(page), "saved");
  showAdminScreen(
    screen,
    { section: "pages", title: text("text.add"), parent: editorOf(page) },
    await editor(screen, site, roles, `${pagePath(page)}/new-text`, html`${formErrors(form)}${hidden({ column })}`),
  );
}

function valuesOf({ columns }: PortalPage, id: string): FormValues {
  const { title, markdown, roles }: Partial<PortalWindow> = columns.flat().find((window) => window.id === id) ?? {};
  return { title, markdown, role: roles };
}

export async function editText(screen: Screen, site: AdminSite, roles: KnownRoles): Promise<void> {
  const { form, text } = screen;
  const entry = findSitePage(screen, site);
  const { page } = entry;
  storedRevision(entry);
  const before: PortalWindow = findWindow(screen, page);
  if (screen.posted) await roles.check(form, site.snapshot);
  else form.fill(valuesOf(page, before.id));
  const window = typedWindow(screen, before);
  if (window && (await form.attempt(() => savePage(screen, site, entry, replaceWindow(page, window.id, window))))) {
    return screen.goTo(pagePath(page), "saved");
  }
  const guard = await pageGuard(screen, site, entry, (version) => valuesOf(version, before.id));
  showAdminScreen(
    screen,
    {
      section: "pages",
      title: text("text.editTitle", { title: windowTitle(screen, site, before) }),
      parent: editorOf(page),
    },
    await editor(screen, site, roles, windowPath(page, before), guard),
  );
}
