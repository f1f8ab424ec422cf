// The script of the portal's own screens. Everything that it does also works without it, by whole pages.
// It runs in the head, before any portlet's script, and does not wait for the slowest window.
import { withdrawHeaderForms } from "./header-forms.js";
import { interceptInteractions } from "./interaction.js";
import { separateOnloadFromStart } from "./loading/first-load.js";
import { closeMenusWhenLeft } from "./menus.js";
import { PortalPage } from "./portal-page.js";
import { guardUnsaved } from "./unsaved.js";

// In a browser that cannot intercept it, a framed portlet that sets `location` has loaded the portal into its frame.
if (frameElement?.matches("iframe.window-frame")) parent.location.assign(location.href);

closeMenusWhenLeft(":is(.site-nav, .site-tools, .window-controls, .heading-row) .dropdown");
separateOnloadFromStart();

let hasStarted = false;

function start(): void {
  const root = document.querySelector<HTMLElement>(".portal-page");
  if (root || document.readyState !== "loading") parsing.disconnect();
  if (!root || hasStarted) return;
  hasStarted = true;
  withdrawHeaderForms();
  interceptInteractions(new PortalPage(root).take);
  const unsaved = document.querySelector<HTMLElement>("main > [data-unsaved]");
  if (unsaved) guardUnsaved(root, unsaved);
  if (location.hash === "#print") addEventListener("load", () => print());
}

const parsing = new MutationObserver(start);
parsing.observe(document.documentElement, { childList: true, subtree: true });
// A short document can end before the observer has been told anything.
document.addEventListener("DOMContentLoaded", start);
