// Edit defaults: a designer personalises a window for everyone who has not personalised it themselves.
import { html } from "../../../../src/text/html.js";
import type { Screen } from "../../ui/index.js";
import {
  editorOf,
  findOffered,
  findSitePage,
  findWindow,
  pagePath,
  windowPath,
  windowTitle,
  type AdminSite,
} from "../lookup/index.js";
import { linkButton, type SingleWindow, type SingleWindows } from "../widgets/index.js";

function defaultsWindow(screen: Screen, site: AdminSite): SingleWindow {
  const { page, key } = findSitePage(screen, site);
  const window = findWindow(screen, page);
  return {
    page: { ...page, key, phone: "column", columns: [[window]] },
    path: `/admin/defaults/${page.name}/${window.id}`,
    editDefaults: true,
  };
}

/** A portlet with no mode of its own for this is given its edit mode. */
export async function enterDefaults(screen: Screen, site: AdminSite, windows: SingleWindows): Promise<void> {
  const single = defaultsWindow(screen, site);
  const { producer, portlet } = findWindow(screen, single.page);
  await site.awaitConnections([producer]);
  const modes = findOffered(screen, site, producer, portlet)?.modes ?? [];
  const mode = modes.find((name) => /edit[_-]?defaults$/i.test(name)) ?? modes.find((name) => name === "wsrp:edit");
  await windows.enter(screen, single, mode);
}

export function serveDefaults(screen: Screen, site: AdminSite, windows: SingleWindows): Promise<void> {
  const { text } = screen;
  const single = defaultsWindow(screen, site);
  const { page } = single;
  const window = findWindow(screen, page);
  const reset = screen.post(
    `${windowPath(page, window)}/defaults`,
    html`<button class="button danger">${text("defaults.reset")}</button>`,
  );
  return windows.serve(screen, single, {
    section: "pages",
    title: text("defaults.title", { title: windowTitle(screen, site, window) }),
    parent: editorOf(page),
    lead: text("defaults.hint"),
    actions: html`<div class="button-row">${reset}${linkButton(screen, pagePath(page), "form.done", "primary")}</div>`,
  });
}

export async function resetDefaults(screen: Screen, site: AdminSite, windows: SingleWindows): Promise<void> {
  const single = defaultsWindow(screen, site);
  await (await windows.open(screen, single)).reset(screen.params.window!);
  screen.goTo(pagePath(single.page), "defaultsReset");
}
