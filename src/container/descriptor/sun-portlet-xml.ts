import type { ApplicationDescriptor } from "./model.js";
import type { Element } from "./xml-tree.js";

/** The two settings of Sun ONE's sun-portlet.xml: storing preferences in a render, and portlets with no session. */
export function applySunPortletXml(root: Element, application: ApplicationDescriptor): void {
  if (root.name !== "portlet-app-extension") root.fail(`expected <portlet-app-extension>, not <${root.name}>`);
  application.storeInRender = root.flag("save-preferences-in-render-permission", false);
  for (const element of root.all("portlet")) {
    const name = element.required("portlet-name");
    const settings = element.all("deployment-extension").flatMap((extension) => extension.all("extension-element"));
    const sessionEnabled = settings.every((setting) => setting.flag("session-enabled", true));
    const portlet = application.portlets.find((candidate) => candidate.name === name);
    if (portlet) portlet.sessionEnabled = sessionEnabled;
    else element.warn(`no portlet is named "${name}"`);
  }
  root.warnOfUnused();
}
