// The script of the portal's own screens. Everything that it does also works without it, by whole pages.
import { interceptInteractions } from "./interaction.js";
import { closeMenusWhenLeft } from "./menus.js";
import { PortalPage } from "./portal-page.js";

closeMenusWhenLeft(":is(.site-tools, .window-controls, .heading-row) .dropdown");

const root = document.querySelector<HTMLElement>(".portal-page");
if (root) {
  interceptInteractions(new PortalPage(root).take);
  if (location.hash === "#print") addEventListener("load", () => print());
}
