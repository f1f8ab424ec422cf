// /admin/place: puts a portlet on a page, or on a page that is made for it.
import { html } from "../../../../src/text/html.js";
import { Refusal } from "../../refusal.js";
import { choices, hidden, input, problems, type Choice } from "../../screens/fields.js";
import type { Screen } from "../../screens/screen.js";
import { portalPageSettings, type PortalPage } from "../../settings.js";
import { awaitConnections, type Admin } from "../context.js";
import { formButtons, show } from "../layout.js";
import { addWindow, freeName } from "../pages/arrangement.js";
import { pagePath, storedRevision } from "../pages/site-page.js";
import { writtenPage } from "../site/written.js";
import { findOffered, type Offered } from "./offered.js";

/** Adding overwrites nothing, so it starts from the page as it is now, and not as it was when the form was made. */
async function place({ form }: Screen, { site, snapshot }: Admin, portlet: Offered): Promise<PortalPage> {
  const onto = (page: PortalPage): PortalPage => addWindow(page, portlet, form.get("column"));
  if (form.get("page")) {
    const found = snapshot.pages.get(form.get("page"));
    if (!found) throw new Refusal("pages.gone", { status: 409 });
    await site.change((writer) => writer.savePage(found.key, writtenPage(onto(found.page)), storedRevision(found)));
    return found.page;
  }
  const title = form.get("title");
  if (!title) throw new Refusal("form.required", { field: "title" });
  const page = onto(portalPageSettings.parse({ title, name: freeName(title, "page", snapshot.pages) }));
  await site.change((writer) => writer.addPage(writtenPage(page)));
  return page;
}

export async function placePortlet(screen: Screen, admin: Admin): Promise<void> {
  const { text, form } = screen;
  const given = screen.posted ? form : screen.query;
  await awaitConnections(admin, [given.get("producer")]);
  const portlet = screen.found(findOffered(screen, admin, given.get("producer"), given.get("portlet")));
  const done = async (): Promise<void> => screen.goTo(pagePath(await place(screen, admin, portlet)), "placed");
  if (screen.posted && (await form.attempt(done))) return;

  const pages = [...admin.snapshot.pages.values()]
    .filter(({ revision }) => revision !== undefined)
    .map(({ page }) => page);
  if (!screen.posted)
    form.fill({
      page: pages[0]?.name ?? "",
      title: admin.snapshot.pages.size ? portlet.title : text("pages.firstTitle"),
    });
  const items: Choice[] = [
    ...pages.map(({ name, title }): Choice => [name, title || name]),
    ["", text("pages.aNewOne")],
  ];
  const content = html`${problems(form)}${hidden({ producer: portlet.producer, portlet: portlet.handle })}
${pages.length > 0 && choices(form, "page", text("pages.page"), items, { type: "radio" })}
<div class="for-new-page">${input(form, "title", text("pages.newTitle"))}</div>
${formButtons(screen, "portlets.add", "/admin/portlets")}`;
  show(
    screen,
    {
      section: "portlets",
      title: text("portlets.placeTitle", { title: portlet.title }),
      parent: ["/admin/portlets", text("portlets.repository")],
    },
    screen.post("/admin/place", content, html`class="card form"`),
  );
}
