// Edit defaults: a designer personalises a window for everyone who has not personalised it themselves.
import { html } from "../../../../src/text/html.js";
import type { WindowSettings } from "../../../page/index.js";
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
    acted: () => site.change((writer) => writer.recordDefaults(page, window.id)),
  };
}

/** In order of choice. */
const DEFAULTS_MODES = [/edit[_-]?defaults$/i, /^wsrp:edit$/, /(^|[:/#])config$/i];

/** The mode in which the window's defaults are edited, if its portlet has any to edit. */
export function defaultsMode(
  screen: Screen,
  site: AdminSite,
  { producer, portlet }: WindowSettings,
): string | undefined {
  const modes = findOffered(screen, site, producer, portlet)?.modes ?? [];
  return DEFAULTS_MODES.map((wanted) => modes.find((name) => wanted.test(name))).find(Boolean);
}

export async function enterDefaults(screen: Screen, site: AdminSite, windows: SingleWindows): Promise<void> {
  const single = defaultsWindow(screen, site);
  const window = findWindow(screen, single.page);
  await site.awaitConnections([window.producer]);
  await windows.enter(screen, single, defaultsMode(screen, site, window));
}

export function serveDefaults(screen: Screen, site: AdminSite, windows: SingleWindows): Promise<void> {
  const { text } = screen;
  const single = defaultsWindow(screen, site);
  const { page } = single;
  const window = findWindow(screen, page);
  const hasNone = findOffered(screen, site, window.producer, window.portlet) && !defaultsMode(screen, site, window);
  const reset = screen.post(
    `${windowPath(page, window)}/defaults`,
    html`<button class="button danger">${text("defaults.reset")}</button>`,
  );
  return windows.serve(screen, single, {
    section: "pages",
    title: text("defaults.title", { title: windowTitle(screen, site, window) }),
    parent: editorOf(page),
    lead: hasNone ? text("defaults.none") : `${text("defaults.hint")} ${text("defaults.saveHint")}`,
    notice: html`<p class="notice warning" role="alert" tabindex="-1" data-unsaved hidden>${text("defaults.unsaved")}
<a href="${screen.url(pagePath(page))}">${text("defaults.discard")}</a></p>`,
    actions: html`<div class="button-row">${reset}${linkButton(screen, pagePath(page), "defaults.leave")}</div>`,
  });
}

export async function resetDefaults(screen: Screen, site: AdminSite, windows: SingleWindows): Promise<void> {
  const single = defaultsWindow(screen, site);
  await (await windows.open(screen, single)).reset(screen.params.window!);
  await single.acted?.();
  screen.goTo(pagePath(single.page), "defaultsReset");
}
