// The script of the portal's own screens. Everything that it does also works without it, by whole pages.
// It runs in the head, before any portlet's script, and does not wait for the slowest window.
import { withdrawHeaderForms } from "./header-forms.js";
import { interceptInteractions } from "./interaction.js";
import { separateOnload } from "./loading/window-load.js";
import { closeMenusWhenLeft } from "./menus.js";
import { PortalPage } from "./portal-page.js";

// In a browser that cannot intercept it, a framed portlet that sets `location` has loaded the portal into its frame.
if (frameElement?.matches("iframe.window-frame")) parent.location.assign(location.href);

closeMenusWhenLeft(":is(.site-tools, .window-controls, .heading-row) .dropdown");
separateOnload();

function start(): void {
  const root = document.querySelector<HTMLElement>(".portal-page");
  if (!root) return;
  parsing.disconnect();
  withdrawHeaderForms();
  interceptInteractions(new PortalPage(root).take);
  if (location.hash === "#print") addEventListener("load", () => print());
}

const parsing = new MutationObserver(start);
parsing.observe(document.documentElement, { childList: true, subtree: true });
document.addEventListener("DOMContentLoaded", () => parsing.disconnect());
start();
