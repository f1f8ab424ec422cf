// /admin/history/<id>: takes a page back to the version before that change, after showing what that would change.
import { html } from "../../../../src/text/html.js";
import { earlierVersion, writtenPage } from "../../site/index.js";
import type { Screen } from "../../ui/index.js";
import { pageGuard, pagePath, storedRevision, type AdminSite } from "../lookup/index.js";
import {
  byline,
  changeTable,
  differences,
  differenceTable,
  formButtons,
  revisionOf,
  showAdminScreen,
} from "../widgets/index.js";

export async function revertPage(screen: Screen, site: AdminSite): Promise<void> {
  const { text, form } = screen;
  const entry = screen.found(await site.history.withId(screen.params.entry!));
  const earlier = screen.found(entry.kind === "page" ? entry.before : undefined).settings;
  const found = screen.found([...site.snapshot.pages.values()].find(({ key }) => key === entry.subject));
  const { page, key } = found;
  storedRevision(found);
  const version = earlierVersion(page, earlier);
  const revert = (): Promise<void> =>
    site.change((writer) => writer.savePage(key, version, revisionOf(form), "reverted"));
  if (screen.posted && (await form.attempt(revert))) return screen.goTo(pagePath(page), "reverted");

  const changes = differenceTable(text, differences(text, "page", writtenPage(page), version), [
    "history.now",
    "history.after",
  ]);
  const content = html`${await pageGuard(screen, site, found)}<p>${text("history.revertHint")}</p>
${byline(text, entry)}${changeTable(text, entry)}
<h2>${text("history.revertChanges")}</h2>${changes || html`<p>${text("history.revertSame")}</p>`}
${formButtons(screen, "history.revert", "/admin/history")}`;
  showAdminScreen(
    screen,
    {
      section: "history",
      title: text("history.revertTitle", { title: page.title || page.name }),
      parent: ["/admin/history", text("admin.history")],
    },
    screen.post(`/admin/history/${entry.id}`, content, html`class="card form"`),
  );
}
