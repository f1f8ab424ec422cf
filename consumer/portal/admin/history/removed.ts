// /admin/removed: the pages and windows that can still come back.
import { html } from "../../../../src/text/html.js";
import { restoreRemoved } from "../../site/index.js";
import { formErrors, hidden, type Screen } from "../../ui/index.js";
import { undoTime, type AdminSite } from "../lookup/index.js";
import { emptyState, labelled, offsetOf, pager, PER_SCREEN, showAdminScreen, table, time } from "../widgets/index.js";

const PATH = "/admin/removed";

export async function listRemoved(screen: Screen, site: AdminSite): Promise<void> {
  const { text } = screen;
  const { removals, total } = await site.removals.list(offsetOf(screen), PER_SCREEN);
  const pages = new Map([...site.snapshot.pages.values()].map(({ key, page }) => [key, page.title || page.name]));
  const rows = removals.map(({ page, window, author, until, settings }) => {
    const own = (settings.title as string | undefined) || window || (settings.name as string);
    const name = window ? text("overview.window", { window: own, page: pages.get(page) ?? "" }) : own;
    return [
      html`${name} <span class="badge">${text(window ? "history.window" : "historyKind.page")}</span>`,
      author,
      time(until),
      screen.post(
        PATH,
        html`${hidden({ page, window })}<button class="button small"${labelled(text("history.restore"), name)}</button>`,
      ),
    ];
  });
  const columns = [text("history.field"), text("history.removedBy"), text("history.until"), text("history.restore")];
  showAdminScreen(
    screen,
    {
      section: "history",
      title: text("history.removed"),
      parent: ["/admin/history", text("admin.history")],
      lead: text("history.removedHint", undoTime(screen, site)),
    },
    html`${formErrors(screen.form)}${rows.length ? table(columns, rows) : emptyState(text("history.removedNone"))}${pager(screen, PATH, total)}`,
  );
}

export async function restore(screen: Screen, site: AdminSite): Promise<void> {
  const { form } = screen;
  let restored = { name: "", renamed: false };
  const done = await form.attempt(() =>
    site.change(async (writer) => {
      restored = await restoreRemoved(writer, site.snapshot, form.get("page"), form.get("window"));
    }),
  );
  if (done) screen.goTo(`/admin/pages/${restored.name}`, restored.renamed ? "restoredAs" : "restored");
  else await listRemoved(screen, site);
}
