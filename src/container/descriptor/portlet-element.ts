// One `<portlet>` of a standard portlet.xml.
import { PortletMode, WindowState } from "../../portlet/modes.js";
import { toLanguageTag } from "../../text/locale.js";
import type { MarkupSupport, PreferenceDefinition, PublicParameterDefinition } from "../definitions.js";
import { emptyPortlet, TEMPLATE_PORTLET, type ApplicationDescriptor, type PortletDescriptor } from "./model.js";
import { applyRuntimeOptions, readRuntimeOptions } from "./runtime-options.js";
import { readClass, readDistinct, readLocalized, readName, readParameters } from "./values.js";
import type { Element } from "./xml-tree.js";

export interface Surroundings {
  application: ApplicationDescriptor;
  publicParameters: PublicParameterDefinition[];
  runtimeOptions: Map<string, string[]>;
}

function readNames(supports: Element, tag: string, known: string[]): string[] {
  return supports.all(tag).flatMap((element) => {
    const name = element.phrase.toLowerCase();
    if (name && !known.includes(name)) element.warn(`"${name}" is not declared by a <custom-${tag}>`);
    return name || [];
  });
}

function readSupports(portlet: Element, { customModes, customWindowStates }: ApplicationDescriptor): MarkupSupport[] {
  const modes = [...Object.values(PortletMode), ...customModes.map(({ name }) => name)];
  const standardStates: string[] = Object.values(WindowState);
  const allStates = [...standardStates, ...customWindowStates.map(({ name }) => name)];
  const byType = new Map<string, MarkupSupport>();
  for (const element of portlet.all("supports")) {
    const type = element.required("mime-type").split(";", 1)[0]!.trim().toLowerCase();
    if (!/^(\*|[^\s/]+\/[^\s/]+)$/.test(type)) element.fail(`"${type}" is not a media type such as text/html`);
    const mimeType = type === "*" ? "*/*" : type;
    const earlier = byType.get(mimeType);
    const states = readNames(element, "window-state", allStates);
    byType.set(mimeType, {
      mimeType,
      modes: [...new Set([...(earlier?.modes ?? ["view"]), ...readNames(element, "portlet-mode", modes)])],
      windowStates: [
        ...new Set([...(earlier?.windowStates ?? standardStates), ...(states.length ? states : allStates)]),
      ],
    });
  }
  if (byType.size) return [...byType.values()];
  portlet.warn("<portlet> has no <supports>; text/html and the view mode are assumed");
  return [{ mimeType: "text/html", modes: ["view"], windowStates: allStates }];
}

function readPreference(element: Element): PreferenceDefinition {
  return {
    name: element.required("name"),
    values: element.all("value").map(({ text }) => text),
    readOnly: element.flag("read-only", false),
    displayName: readLocalized(element, "display-name"),
    description: readLocalized(element, "description"),
  };
}

function readCache(portlet: Element): PortletDescriptor["cache"] {
  // Drafts of JSR 286, and the guides written from them, nest the time and the scope.
  const nested = portlet.children.find((child) => child.name === "expiration-cache" && child.children.length);
  if (nested) portlet.all("expiration-cache");
  const expires = (nested ? nested.integer("expiration-time") : portlet.integer("expiration-cache")) ?? 0;
  const scope = nested?.one("scope") ?? portlet.one("cache-scope");
  if (scope && !/^(public|private|)$/i.test(scope.text)) scope.fail(`<${scope.name}> must be public or private`);
  return { expires: Math.max(expires, -1), shared: scope?.text.toLowerCase() === "public" };
}

function readLocales(portlet: Element): string[] {
  const tags = portlet.all("supported-locale").flatMap((element) => {
    const tag = toLanguageTag(element.text);
    if (!tag) element.warn(`"${element.phrase}" is not a locale such as en or pt_BR and is ignored`);
    return tag ?? [];
  });
  return [...new Set(tags)];
}

function readPublicParameter(used: Element, declared: PublicParameterDefinition[]): PublicParameterDefinition[] {
  const found = declared.find(({ identifier }) => identifier === used.phrase);
  if (found) return [found];
  const problem = `no <public-render-parameter> has the identifier "${used.phrase}"`;
  if (!used.parent?.parent?.attributes.version?.trim().startsWith("3")) used.fail(problem);
  used.warn(`${problem}, so it stays private; Portlet 3.0's annotations are not read`);
  return [];
}

export function readPortlet(element: Element, around: Surroundings): PortletDescriptor {
  const { application } = around;
  const name = element.required("portlet-name");
  const initParameters = readParameters(element, "init-param");
  let portletClass = readClass(element, "portlet-class");
  if (portletClass && /\.(html?|eta)$/i.test(portletClass.name)) initParameters.set("view-template", portletClass.name);
  else if (!portletClass && !initParameters.has("view-template")) element.fail(`"${name}" needs a <portlet-class>`);
  if (!portletClass || portletClass.name === initParameters.get("view-template")) {
    portletClass = { name: TEMPLATE_PORTLET, where: portletClass?.where ?? element.where };
  }
  const info = element.one("portlet-info");
  const preferences = element.one("portlet-preferences");
  const events = (tag: string): string[] => element.all(tag).map((e) => readName(e, application.defaultNamespace));
  const portlet: PortletDescriptor = {
    ...emptyPortlet(name, portletClass),
    initParameters,
    title: readLocalized(info, "title"),
    shortTitle: readLocalized(info, "short-title"),
    keywords: readLocalized(info, "keywords"),
    displayName: readLocalized(element, "display-name"),
    description: readLocalized(element, "description"),
    resourceBundle: element.optional("resource-bundle"),
    locales: readLocales(element),
    supports: readSupports(element, application),
    cache: readCache(element),
    preferences: readDistinct(preferences?.all("preference") ?? [], (preference) => preference.name, readPreference),
    validator: preferences && readClass(preferences, "preferences-validator"),
    roles: element.all("security-role-ref").map((reference) => {
      const role = reference.required("role-name");
      return {
        name: role,
        link: reference.optional("role-link") ?? role,
        description: readLocalized(reference, "description"),
      };
    }),
    processingEvents: events("supported-processing-event"),
    publishingEvents: events("supported-publishing-event"),
    publicParameters: element
      .all("supported-public-render-parameter")
      .flatMap((used) => readPublicParameter(used, around.publicParameters)),
    runtimeOptions: readRuntimeOptions(element, around.runtimeOptions),
  };
  applyRuntimeOptions(portlet);
  return portlet;
}
