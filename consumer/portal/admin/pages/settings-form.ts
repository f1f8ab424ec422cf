// /admin/new-page, a page's settings, and its deletion.
import { html, type Html } from "../../../../src/text/html.js";
import {
  nameTaken,
  NEW_PAGE,
  portalPageSettings,
  treeOf,
  writtenPage,
  type PortalPage,
  type Snapshot,
} from "../../site/index.js";
import { checkbox, choices, formErrors, input, type Choice, type Form, type Screen } from "../../ui/index.js";
import {
  editorOf,
  findSitePage,
  pageGuard,
  pagePath,
  savePage,
  storedRevision,
  undoTime,
  type AdminSite,
} from "../lookup/index.js";
import {
  chosenRoles,
  formButtons,
  revisionOf,
  roleFields,
  showAdminScreen,
  type KnownRoles,
} from "../widgets/index.js";
import { reshape, shapeOf, SHAPES } from "./arrangement.js";
import { freeName } from "./names.js";
import { parentField, readParent, readTitles, titleLines, titlesField } from "./tree-fields.js";

const AUDIENCES = ["everyone", "signedIn", "roles"] as const;
const OWN_FIELDS = ["name", "title", "assemblyTimeoutSeconds"];

function audienceValues({ roles, public: open }: PortalPage): Record<string, unknown> {
  return { audience: roles?.length ? "roles" : open ? "everyone" : "signedIn", role: roles };
}

/** What the form starts with. */
function valuesOf(page: PortalPage, { pageList }: Snapshot): Record<string, unknown> {
  const { name, title, navigation, assemblyTimeoutSeconds } = page;
  return {
    name,
    title,
    titles: titleLines(page),
    parent: treeOf(pageList).find(page.parent ?? "")?.name ?? "",
    navigation,
    ...audienceValues(page),
    assemblyTimeoutSeconds,
    shape: shapeOf(page),
    links: page.phone === "links",
  };
}

function read(form: Form, { snapshot }: AdminSite, before?: PortalPage): PortalPage | undefined {
  const roles = form.get("audience") === "roles" ? chosenRoles(form) : undefined;
  // An empty list would open the page to all who sign in.
  if (roles?.length === 0) form.refuse("role", form.text("pages.noRoles"));
  if (!before && !form.get("title") && !form.get("name")) form.refuse("title", form.text("form.required"));
  const titles = readTitles(form);
  const typed = {
    ...(before && writtenPage(before)),
    name:
      form.optional("name") ??
      before?.name ??
      freeName([form.get("title"), ...Object.values(titles ?? {})], "page", snapshot.pages),
    title: form.optional("title"),
    titles,
    parent: readParent(form, snapshot),
    public: form.get("audience") === "everyone",
    roles,
    navigation: form.has("navigation"),
    phone: form.has("links") ? "links" : "column",
    assemblyTimeoutSeconds: form.optional("assemblyTimeoutSeconds"),
  };
  const page = form.check(portalPageSettings, typed, (path) => OWN_FIELDS.find((field) => field === path));
  if (page && page.name !== before?.name && snapshot.pages.has(page.name)) {
    form.refuse("name", nameTaken(page.name).messageIn(form.text));
  }
  const shape = SHAPES.find((known) => known === form.get("shape"));
  return page && shape ? reshape(page, shape) : page;
}

async function fields(screen: Screen, site: AdminSite, knownRoles: KnownRoles, page?: PortalPage): Promise<Html> {
  const { text, form } = screen;
  const isNew = !page;
  const shapes = SHAPES.map((shape): Choice => {
    const [layout, count] = shape.split(":");
    const boxes = Array.from({ length: Number(count) }, () => html`<i></i>`);
    return [shape, html`<span class="shape" data-layout="${layout}">${boxes}</span>${text(`shape.${shape}`)}`];
  });
  const audiences = AUDIENCES.map((audience): Choice => [audience, text(`audience.${audience}`)]);
  return html`${input(form, "title", text("pages.title"), { attributes: isNew && html`required autofocus` })}
${input(form, "name", text("pages.name"), { hint: text(isNew ? "pages.nameHintNew" : "pages.nameHint"), attributes: html`spellcheck="false" autocomplete="off"` })}
${titlesField(form)}${parentField(form, site.snapshot, page)}
${choices(form, "shape", text("pages.layout"), shapes, { type: "radio", look: "shapes" })}
${choices(form, "audience", text("pages.audience"), audiences, { type: "radio", look: "inline" })}
<div class="for-roles">${roleFields(form, await knownRoles.list(site.snapshot), text("pages.rolesHint"))}</div>
${input(form, "assemblyTimeoutSeconds", text("pages.assembly"), { type: "number", hint: text("pages.assemblyHint") })}
${checkbox(form, "navigation", text("pages.navigation"))}${checkbox(form, "links", text("pages.links"))}`;
}

export async function createPage(screen: Screen, site: AdminSite, knownRoles: KnownRoles): Promise<void> {
  const { text, form } = screen;
  if (screen.posted && form.get("audience") === "roles") await knownRoles.check(form, site.snapshot);
  const page = screen.posted ? read(form, site) : undefined;
  if (page && (await form.attempt(() => site.change((writer) => writer.addPage(writtenPage(page)))))) {
    return screen.goTo(pagePath(page), "pageCreated");
  }
  if (!screen.posted) {
    form.fill({ ...NEW_PAGE, shape: "even:2", audience: "signedIn", navigation: true });
    // Access is not inherited, so a page below a private one at least starts out as private.
    const parent = site.snapshot.pages.get(screen.query.get("parent"))?.page;
    if (parent) form.fill({ parent: parent.name, ...audienceValues(parent) });
  }
  const content = html`${formErrors(form)}${await fields(screen, site, knownRoles)}${formButtons(screen, "pages.create", "/admin/pages")}`;
  showAdminScreen(
    screen,
    { section: "pages", title: text("pages.new"), parent: ["/admin/pages", text("admin.pages")] },
    screen.post("/admin/new-page", content, html`class="card form"`),
  );
}

export async function editPageSettings(screen: Screen, site: AdminSite, knownRoles: KnownRoles): Promise<void> {
  const { text, form } = screen;
  const before = findSitePage(screen, site);
  storedRevision(before);
  const path = pagePath(before.page);
  if (screen.posted && form.get("audience") === "roles") await knownRoles.check(form, site.snapshot);
  const page = screen.posted ? read(form, site, before.page) : undefined;
  if (page && (await form.attempt(() => savePage(screen, site, before, page))))
    return screen.goTo(pagePath(page), "saved");
  if (!screen.posted) form.fill(valuesOf(before.page, site.snapshot));
  const guard = await pageGuard(screen, site, before, (version) => valuesOf(version, site.snapshot));
  const content = html`${guard}${await fields(screen, site, knownRoles, before.page)}${formButtons(screen, "form.save", path)}`;
  showAdminScreen(
    screen,
    { section: "pages", title: text("pages.settings"), parent: editorOf(before.page) },
    screen.post(`${path}/settings`, content, html`class="card form"`),
  );
}

export async function deletePage(screen: Screen, site: AdminSite): Promise<void> {
  const { text, form } = screen;
  const found = findSitePage(screen, site);
  const { page, key } = found;
  storedRevision(found);
  if (screen.posted && (await form.attempt(() => site.change((writer) => writer.removePage(key, revisionOf(form)))))) {
    return screen.goTo("/admin/pages", "pageDeleted");
  }
  const count = treeOf(site.snapshot.pageList).childrenOf(page).length;
  const content = html`${await pageGuard(screen, site, found)}<p>${text("pages.deleteWarning", undoTime(screen, site))}</p>
${count > 0 && html`<p>${text("pages.deleteChildren", { count })}</p>`}
${formButtons(screen, "pages.delete", pagePath(page), "destructive")}`;
  showAdminScreen(
    screen,
    { section: "pages", title: text("pages.deleteTitle", { title: page.title || page.name }), parent: editorOf(page) },
    screen.post(`${pagePath(page)}/delete`, content, html`class="card form"`),
  );
}
