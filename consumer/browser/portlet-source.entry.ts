// /publish/portlet-source.js. A document may load it from several portals; the first copy serves them all.
import { closeMenusWhenLeft } from "./menus.js";
import { PortletElement } from "./portlet-element.js";
import { PortletSource } from "./portlet-source.js";

type Namespace = { [name: string]: Namespace | undefined };

if (!customElements.get("wsrp-portlet")) {
  const globals = window as unknown as Namespace;
  const publishing = ["bea", "wlp", "disc", "publishing"].reduce((parent, name) => (parent[name] ??= {}), globals);
  for (const namespace of [globals, publishing]) Object.assign(namespace, { PortletSource });
  customElements.define("wsrp-portlet", PortletElement);
  closeMenusWhenLeft(".wsrp-published .window-controls .dropdown");
}
