import { readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { DeploymentError } from "../errors.js";
import { readIbmPortletXml } from "./ibm-portlet-xml.js";
import type { ApplicationDescriptor } from "./model.js";
import { readPortletXml } from "./portlet-xml.js";
import { applySunPortletXml } from "./sun-portlet-xml.js";
import { applyWebXml } from "./web-xml.js";
import { parseDescriptorXml, type Element } from "./xml-tree.js";

/** A descriptor or a bundle, or `undefined` if there is no such file. `label` is its name in messages. */
export function readSmallFile(path: string, label: string, maxBytes: number): Buffer | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile()) return undefined;
  if (stats.size > maxBytes)
    throw new DeploymentError(`${label}: larger than ${maxBytes} bytes (limits.descriptorBytes)`);
  return readFileSync(path);
}

/** Reads a portlet.xml, with the web.xml and sun-portlet.xml beside it. `label` is its name in messages. */
export function readDescriptors(path: string, label: string, maxBytes: number): ApplicationDescriptor {
  const warnings: string[] = [];
  const parse = (file: string, name: string): Element | undefined => {
    const bytes = readSmallFile(file, name, maxBytes);
    return bytes && parseDescriptorXml(bytes, { file: name, warnings });
  };
  const sibling = (name: string): Element | undefined => parse(join(dirname(path), name), join(dirname(label), name));

  const root = parse(path, label);
  if (!root) throw new DeploymentError(`${label} is missing; every portlet application has one.`);
  const ibm = root.name === "portlet-app-def";
  if (!ibm && root.name !== "portlet-app" && root.name !== "portlet") {
    root.fail(`expected <portlet-app> or <portlet-app-def>, not <${root.name}>`);
  }
  const webXml = sibling("web.xml");
  const application = ibm ? readIbmPortletXml(root, webXml) : readPortletXml(root);
  if (webXml) applyWebXml(webXml, application, ibm);
  const sunPortletXml = sibling("sun-portlet.xml");
  if (sunPortletXml) applySunPortletXml(sunPortletXml, application);

  for (const { link, description } of application.portlets.flatMap(({ roles }) => roles)) {
    if (!application.roles.some(({ name }) => name === link)) application.roles.push({ name: link, description });
  }
  return application;
}
