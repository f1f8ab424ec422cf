// /admin/place: puts a portlet on a page, or on a page that is made for it.
import { html } from "../../../../src/text/html.js";
import { NEW_PAGE, portalPageSettings, writtenPage, type PortalPage } from "../../site/index.js";
import { PortalError } from "../../text/index.js";
import { choices, formErrors, hidden, input, select, type Choice, type Screen } from "../../ui/index.js";
import { findOffered, pagePath, storedRevision, type AdminSite, type OfferedPortlet } from "../lookup/index.js";
import { addWindow, freeName, pageChoices } from "../pages/index.js";
import { formButtons, showAdminScreen } from "../widgets/index.js";

const MOST_RADIO_BUTTONS = 8;

/** Adding overwrites nothing, so it starts from the page as it is now, and not as it was when the form was made. */
async function place({ form }: Screen, site: AdminSite, portlet: OfferedPortlet): Promise<PortalPage> {
  const { snapshot } = site;
  const onto = (page: PortalPage, reserved: string[] = []): PortalPage =>
    addWindow(page, portlet, form.get("column"), reserved);
  if (form.get("page")) {
    const found = snapshot.pages.get(form.get("page"));
    if (!found) throw new PortalError("pages.gone", { status: 409 });
    const page = onto(found.page, await site.removals.windowIds(found.key));
    await site.change((writer) => writer.savePage(found.key, writtenPage(page), storedRevision(found)));
    return found.page;
  }
  const title = form.get("title");
  if (!title) throw new PortalError("form.required", { field: "title" });
  const page = onto(portalPageSettings.parse({ ...NEW_PAGE, title, name: freeName(title, "page", snapshot.pages) }));
  await site.change((writer) => writer.addPage(writtenPage(page)));
  return page;
}

export async function placePortlet(screen: Screen, site: AdminSite): Promise<void> {
  const { text, form } = screen;
  const given = screen.posted ? form : screen.query;
  await site.awaitConnections([given.get("producer")]);
  const portlet = screen.found(findOffered(screen, site, given.get("producer"), given.get("portlet")));
  const done = async (): Promise<void> => screen.goTo(pagePath(await place(screen, site, portlet)), "placed");
  if (screen.posted && (await form.attempt(done))) return;

  const pages = pageChoices(site.snapshot, ({ name }) => site.snapshot.pages.get(name)!.revision !== undefined);
  if (!screen.posted)
    form.fill({
      page: pages[0]?.[0] ?? "",
      title: site.snapshot.pages.size ? portlet.title : text("pages.firstTitle"),
    });
  const items: Choice[] = [...pages, ["", text("pages.aNewOne")]];
  const whichPage =
    pages.length > MOST_RADIO_BUTTONS
      ? select(form, "page", text("pages.page"), items)
      : pages.length > 0 && choices(form, "page", text("pages.page"), items, { type: "radio" });
  const content = html`${formErrors(form)}${hidden({ producer: portlet.producer, portlet: portlet.handle })}
${whichPage}
<div class="for-new-page">${input(form, "title", text("pages.newTitle"))}</div>
${formButtons(screen, "portlets.add", "/admin/portlets")}`;
  showAdminScreen(
    screen,
    {
      section: "portlets",
      title: text("portlets.placeTitle", { title: portlet.title }),
      parent: ["/admin/portlets", text("portlets.repository")],
    },
    screen.post("/admin/place", content, html`class="card form"`),
  );
}
