// Edit defaults: a designer personalises a window for everyone who has not personalised it themselves.
import { html } from "../../../../src/text/html.js";
import type { Screen } from "../../screens/screen.js";
import { awaitConnections, type Admin } from "../context.js";
import { linkButton } from "../layout.js";
import { enterWindow, openWindow, serveWindow, type LoneWindow } from "../lone-window.js";
import { findOffered } from "../portlets/offered.js";
import { editorOf, findPage, findWindow, pagePath, windowPath, windowTitle } from "./site-page.js";

function loneWindow(screen: Screen, admin: Admin): LoneWindow {
  const { page, key } = findPage(screen, admin);
  const window = findWindow(screen, page);
  return {
    page: { ...page, key, phone: "column", columns: [[window]] },
    path: `/admin/defaults/${page.name}/${window.id}`,
    editDefaults: true,
  };
}

/** A portlet with no mode of its own for this is given its edit mode. */
export async function enterDefaults(screen: Screen, admin: Admin): Promise<void> {
  const lone = loneWindow(screen, admin);
  const { producer, portlet } = findWindow(screen, lone.page);
  await awaitConnections(admin, [producer]);
  const modes = findOffered(screen, admin, producer, portlet)?.modes ?? [];
  const mode = modes.find((name) => /edit[_-]?defaults$/i.test(name)) ?? modes.find((name) => name === "wsrp:edit");
  await enterWindow(screen, lone, mode);
}

export function serveDefaults(screen: Screen, admin: Admin): Promise<void> {
  const { text } = screen;
  const lone = loneWindow(screen, admin);
  const { page } = lone;
  const window = findWindow(screen, page);
  const reset = screen.post(
    `${windowPath(page, window)}/defaults`,
    html`<button class="button danger">${text("defaults.reset")}</button>`,
  );
  return serveWindow(screen, lone, {
    section: "pages",
    title: text("defaults.title", { title: windowTitle(screen, admin, window) }),
    parent: editorOf(page),
    lead: text("defaults.hint"),
    actions: html`<div class="button-row">${reset}${linkButton(screen, pagePath(page), "form.done", "primary")}</div>`,
  });
}

export async function resetDefaults(screen: Screen, admin: Admin): Promise<void> {
  const lone = loneWindow(screen, admin);
  await (await openWindow(screen, lone)).reset(screen.params.window!);
  screen.goTo(pagePath(lone.page), "defaultsReset");
}
