// portlet.xml in versions 1.0, 2.0 and 3.0. Each adds to the one before, so one reader serves all.
import type { PublicParameterDefinition } from "../definitions.js";
import { emptyApplication, namesPortlet } from "./model.js";
import type { ApplicationDescriptor, FilterDescriptor, Phase } from "./model.js";
import { readPortlet } from "./portlet-element.js";
import { readRuntimeOptions } from "./runtime-options.js";
import { readDistinct, readLocalized, readName, readParameters, readQName, requireClass } from "./values.js";
import type { Element } from "./xml-tree.js";

const ONLY_IN_VERSION_3 = ["dependency", "async-supported", "multipart-config", "ordinal", "listener-name"];
const PHASES: string[] = ["ACTION_PHASE", "EVENT_PHASE", "RENDER_PHASE", "RESOURCE_PHASE"];

function readFilter(element: Element): FilterDescriptor {
  element.all("description");
  element.all("display-name");
  const name = element.required("filter-name");
  if (element.texts("lifecycle").length === 0) element.fail(`the filter "${name}" needs a <lifecycle>`);
  const phases = element.all("lifecycle").flatMap((lifecycle) => {
    const phase = lifecycle.text.toUpperCase();
    if (PHASES.includes(phase)) return phase as Phase;
    if (phase !== "HEADER_PHASE") lifecycle.fail(`<lifecycle> must be one of ${PHASES.join(", ")}`);
    lifecycle.warn("HEADER_PHASE belongs to Portlet 3.0 and is ignored");
    return [];
  });
  const filterClass = requireClass(element, "filter-class");
  return { name, filterClass, phases, initParameters: readParameters(element, "init-param") };
}

/** The `<portlet-name>` patterns under an element. */
function readPortletNames(parent: Element, application: ApplicationDescriptor): string[] {
  return parent.all("portlet-name").map((element) => {
    const matches = application.portlets.some(({ name }) => namesPortlet(element.phrase, name));
    if (!matches) element.warn(`no portlet is named "${element.phrase}"`);
    return element.phrase;
  });
}

function readFilters(root: Element, application: ApplicationDescriptor): void {
  application.filters = readDistinct(root.all("filter"), ({ name }) => name, readFilter);
  application.filterMappings = root.all("filter-mapping").map((element) => {
    const filter = element.required("filter-name");
    if (!application.filters.some(({ name }) => name === filter)) element.fail(`no <filter> is named "${filter}"`);
    return { filter, portlets: readPortletNames(element, application) };
  });
}

function readSecurityConstraints(root: Element, application: ApplicationDescriptor): void {
  for (const element of root.all("security-constraint")) {
    element.all("display-name");
    const patterns = element.all("portlet-collection").flatMap((names) => readPortletNames(names, application));
    const constraint = element.one("user-data-constraint");
    constraint?.all("description");
    const guarantee = constraint?.optional("transport-guarantee")?.toUpperCase() ?? "NONE";
    if (!["NONE", "INTEGRAL", "CONFIDENTIAL"].includes(guarantee)) {
      constraint!.fail("<transport-guarantee> must be NONE, INTEGRAL or CONFIDENTIAL");
    }
    for (const portlet of application.portlets) {
      if (guarantee !== "NONE" && patterns.some((name) => namesPortlet(name, portlet.name))) portlet.onlySecure = true;
    }
  }
}

function readDeclarations(root: Element, application: ApplicationDescriptor): PublicParameterDefinition[] {
  const described = (element: Element, name: string): { name: string; description: Record<string, string> } => ({
    name,
    description: { ...readLocalized(element, "display-name"), ...readLocalized(element, "description") },
  });
  const shared = (element: Element): Omit<PublicParameterDefinition, "identifier"> => ({
    ...described(element, readName(element, application.defaultNamespace)),
    aliases: element.all("alias").map(readQName),
  });
  application.defaultNamespace = root.optional("default-namespace") ?? "";
  application.resourceBundle = root.optional("resource-bundle");
  application.customModes = root.all("custom-portlet-mode").map((element) => ({
    ...described(element, (element.optional("name") ?? element.required("portlet-mode")).toLowerCase()),
    portalManaged: element.flag("portal-managed", true),
  }));
  application.customWindowStates = root
    .all("custom-window-state")
    .map((element) => described(element, (element.optional("name") ?? element.required("window-state")).toLowerCase()));
  application.userAttributes = root
    .all("user-attribute")
    .map((element) => described(element, element.required("name")));
  application.events = root
    .all("event-definition")
    .map((element) => ({ ...shared(element), valueType: element.optional("value-type") }));
  application.listeners = root.all("listener").map((element) => {
    element.all("description");
    element.all("display-name");
    return requireClass(element, "listener-class");
  });
  return readDistinct<PublicParameterDefinition>(
    root.all("public-render-parameter"),
    ({ identifier }) => identifier,
    (element) => ({ ...shared(element), identifier: element.required("identifier") }),
  );
}

/** Reads `<portlet-app>`, or a lone `<portlet>` as tutorials print it. */
export function readPortletXml(element: Element): ApplicationDescriptor {
  const root = element.name === "portlet" ? element.parent! : element;
  if (root !== element) element.warn("<portlet> should be inside <portlet-app>");
  const application = emptyApplication(root.source.warnings);
  const around = {
    application,
    publicParameters: readDeclarations(root, application),
    runtimeOptions: readRuntimeOptions(root),
  };
  application.portlets = readDistinct(
    root.all("portlet"),
    ({ name }) => name,
    (portlet) => readPortlet(portlet, around),
  );
  if (application.portlets.length === 0) root.warn("no <portlet> is declared");
  readFilters(root, application);
  readSecurityConstraints(root, application);
  root.warnOfUnused(({ name }) => (ONLY_IN_VERSION_3.includes(name) ? "belongs to Portlet 3.0" : undefined));
  return application;
}
