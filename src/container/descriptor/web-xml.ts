// What web.xml has for portlets. The rest of it is for a servlet container.
import type { ApplicationDescriptor } from "./model.js";
import { readLocalized, readParameters } from "./values.js";
import type { Element } from "./xml-tree.js";

/** Elements whose absence changes what the application does, unlike a welcome file or a tag library. */
const NOT_RUN = ["servlet", "filter", "listener", "security-constraint"];

export function applyWebXml(root: Element, application: ApplicationDescriptor, servletsArePortlets: boolean): void {
  if (root.name !== "web-app") root.fail(`expected <web-app>, not <${root.name}>`);
  application.displayName = root.texts("display-name")[0] ?? application.displayName;
  for (const [name, value] of readParameters(root, "context-param")) application.contextParameters.set(name, value);
  application.roles = root
    .all("security-role")
    .map((role) => ({ name: role.required("role-name"), description: readLocalized(role, "description") }));
  for (const mapping of root.all("mime-mapping")) {
    application.mimeTypes.set(mapping.required("extension").toLowerCase(), mapping.required("mime-type"));
  }
  const minutes = root.one("session-config")?.integer("session-timeout");
  if (minutes !== undefined) application.sessionTimeoutSeconds = minutes > 0 ? minutes * 60 : -1;
  for (const name of NOT_RUN) {
    if (name === "servlet" && servletsArePortlets) continue;
    for (const element of root.all(name)) element.warn(`<${name}> is for a servlet container and is ignored`);
  }
}
