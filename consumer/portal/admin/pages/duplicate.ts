// /admin/pages/<name>/duplicate: a new page with the same windows, access and defaults. A file's page can be copied too.
import { html } from "../../../../src/text/html.js";
import type { Store } from "../../../../src/store/store.js";
import { describeFailure } from "../../../client/remote/index.js";
import type { PageEngine, PreparedDefaults } from "../../../page/index.js";
import {
  nameTaken,
  newPageKey,
  portalPageSettings,
  readKeptDefaults,
  treeOf,
  writtenPage,
  type PortalPage,
  type SitePage,
} from "../../site/index.js";
import { PortalError } from "../../text/index.js";
import { formErrors, input, type Form, type Screen } from "../../ui/index.js";
import { editorOf, findSitePage, pagePath, windowTitle, type AdminSite } from "../lookup/index.js";
import { formButtons, showAdminScreen } from "../widgets/index.js";
import { freeName } from "./names.js";
import { parentField, readParent } from "./tree-fields.js";

function read(form: Form, { snapshot }: AdminSite, original: PortalPage): PortalPage | undefined {
  if (!form.get("title")) form.refuse("title", form.text("form.required"));
  const typed = {
    ...writtenPage({ ...original, titles: undefined, formerNames: undefined }),
    title: form.get("title"),
    name: form.optional("name") ?? freeName(form.get("title"), "page", snapshot.pages),
    parent: readParent(form, snapshot),
  };
  const page = form.check(portalPageSettings, typed, (path) => (path === "name" ? path : undefined));
  if (page && snapshot.pages.has(page.name)) form.refuse("name", nameTaken(page.name).messageIn(form.text));
  return page && { ...page, key: newPageKey() };
}

/** Whole or not at all: the producers copy the defaults first, and then one transaction stores everything. */
async function copy(
  screen: Screen,
  site: AdminSite,
  { store, engine }: { store: Store; engine: PageEngine },
  original: SitePage,
  page: PortalPage,
): Promise<void> {
  const hasDefaults = await readKeptDefaults(store);
  const prepared: PreparedDefaults[] = [];
  try {
    for (const window of page.columns.flat().filter(({ id }) => hasDefaults(original.page, id))) {
      try {
        const exported = await engine.exportDefaults(original.page, window.id);
        if (exported) prepared.push(await engine.prepareDefaults(page, window.id, exported));
      } catch (error) {
        // Only administrators are shown a producer's errors.
        const cause = screen.person?.administrator ? ` (${describeFailure(error)})` : "";
        const values = { title: windowTitle(screen, site, window), cause };
        throw new PortalError("pages.defaultsNotCopied", { values, status: 502 });
      }
    }
    await site.change(async (writer) => {
      await writer.addPage(writtenPage(page), page.key);
      await writer.orderPages((keys) =>
        keys.includes(original.key) ? keys.slice(0, -1).toSpliced(keys.indexOf(original.key) + 1, 0, page.key!) : keys,
      );
      for (const defaults of prepared) await defaults.write(writer.db);
    });
  } catch (error) {
    for (const defaults of prepared) await defaults.discard();
    throw error;
  }
  for (const defaults of prepared) defaults.committed();
}

export async function duplicatePage(screen: Screen, site: AdminSite, store: Store, engine: PageEngine): Promise<void> {
  const { text, form } = screen;
  const original = findSitePage(screen, site);
  const page = screen.posted ? read(form, site, original.page) : undefined;
  if (page && (await form.attempt(() => copy(screen, site, { store, engine }, original, page)))) {
    return screen.goTo(pagePath(page), "pageDuplicated");
  }
  const [path, title] = editorOf(original.page);
  if (!screen.posted) {
    const parent = treeOf(site.snapshot.pageList).parentOf(original.page)?.name;
    form.fill({ title: text("pages.copyOf", { title }), parent });
  }
  const content = html`${formErrors(form)}${input(form, "title", text("pages.title"), { attributes: html`required${!form.errors.size && html` autofocus`}` })}
${input(form, "name", text("pages.name"), { hint: text("pages.nameHintNew"), attributes: html`spellcheck="false" autocomplete="off"` })}
${parentField(form, site.snapshot, undefined)}${formButtons(screen, "pages.duplicate", path)}`;
  showAdminScreen(
    screen,
    {
      section: "pages",
      title: text("pages.duplicateTitle", { title }),
      parent: [path, title],
      lead: text("pages.duplicateHint"),
    },
    screen.post(`${path}/duplicate`, content, html`class="card form"`),
  );
}
