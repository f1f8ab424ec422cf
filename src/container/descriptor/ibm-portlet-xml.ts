// `<portlet-app-def>`, the descriptor of IBM's portlet API. An abstract `<portlet>` points at a servlet in web.xml,
// and each `<concrete-portlet>` gives one of those a title and settings.
import { toLanguageTag } from "../../text/locale.js";
import type { LocalizedText, MarkupSupport } from "../definitions.js";
import { emptyApplication, emptyPortlet } from "./model.js";
import type { ApplicationDescriptor, ClassReference, PortletDescriptor } from "./model.js";
import { readDistinct, readParameters } from "./values.js";
import type { Element } from "./xml-tree.js";

const MIME_TYPES = new Map([
  ["html", "text/html"],
  ["chtml", "text/html"],
  ["wml", "text/vnd.wap.wml"],
  ["vxml", "application/voicexml+xml"],
]);
const MODES = { edit: "edit", help: "help", configure: "config", edit_defaults: "edit_defaults" };

const targetOf = (element: Element): string => element.attributes.href?.split("#").pop()?.trim() ?? "";

/** The candidate with the id that `element` points at, or the only one that there is. */
function follow(element: Element, candidates: Element[]): Element | undefined {
  const target = candidates.find(({ attributes }) => attributes.id?.trim() === targetOf(element));
  return target ?? (candidates.length === 1 ? candidates[0] : undefined);
}

function classOf(portlet: Element, webXml: Element | undefined): ClassReference {
  const name = follow(portlet, webXml?.all("servlet") ?? [])?.optional("servlet-class");
  if (!name) portlet.warn(`web.xml has no <servlet> with the id "${targetOf(portlet)}", so that is taken as the class`);
  return { name: name ?? (targetOf(portlet) || portlet.fail("<portlet> needs an href")), where: portlet.where };
}

function readSupports(portlet: Element): MarkupSupport[] {
  const allows = portlet.one("allows");
  const windowStates = ["normal", ...["minimized", "maximized", "solo"].filter((state) => allows?.one(state))];
  const supports = (portlet.one("supports")?.all("markup") ?? []).flatMap((markup) => {
    const name = markup.attributes.name?.trim().toLowerCase() ?? "";
    const mimeType = MIME_TYPES.get(name);
    if (!mimeType) markup.warn(`the markup "${name}" is not known and is ignored`);
    markup.all("view");
    const modes = Object.entries(MODES).flatMap(([tag, mode]) => (markup.one(tag) ? mode : []));
    return mimeType ? { mimeType, modes: ["view", ...modes], windowStates } : [];
  });
  return supports.length ? supports : [{ mimeType: "text/html", modes: ["view"], windowStates }];
}

function readAbstract(element: Element, webXml: Element | undefined): PortletDescriptor {
  const cache = element.one("cache");
  return {
    ...emptyPortlet(element.required("portlet-name"), classOf(element, webXml)),
    supports: readSupports(element),
    cache: { expires: Math.max(cache?.integer("expires") ?? 0, -1), shared: cache?.flag("shared", false) ?? false },
  };
}

function readConcrete(element: Element, base: PortletDescriptor): PortletDescriptor {
  const defaultLocale = toLanguageTag(element.optional("default-locale") ?? "");
  const languages = element.all("language");
  const localeOf = (language: Element): string => toLanguageTag(language.attributes.locale ?? "") ?? "";
  const text = (tag: string): LocalizedText => {
    const texts: Record<string, string> = {};
    for (const language of languages) {
      const value = language.optional(tag);
      if (value) texts[localeOf(language)] = value;
      if (value && localeOf(language) === defaultLocale) texts[""] = value;
    }
    return texts;
  };
  return {
    ...base,
    name: element.optional("portlet-name") ?? base.name,
    title: text("title"),
    shortTitle: text("title-short"),
    description: text("description"),
    keywords: text("keywords"),
    locales: languages.map(localeOf).filter(Boolean),
    initParameters: readParameters(element, "config-param"),
  };
}

export function readIbmPortletXml(root: Element, webXml: Element | undefined): ApplicationDescriptor {
  const application = emptyApplication(root.source.warnings);
  const abstractApplication = root.one("portlet-app") ?? root.fail("<portlet-app-def> needs a <portlet-app>");
  application.displayName = abstractApplication.optional("portlet-app-name");
  const abstracts = new Map(abstractApplication.all("portlet").map((e) => [e, readAbstract(e, webXml)]));
  const concretes = root.all("concrete-portlet-app").flatMap((concrete) => {
    concrete.all("portlet-app-name");
    for (const [name, value] of readParameters(concrete, "context-param"))
      application.contextParameters.set(name, value);
    return concrete.all("concrete-portlet");
  });
  const baseOf = (element: Element): PortletDescriptor =>
    abstracts.get(follow(element, [...abstracts.keys()]) ?? element) ??
    element.fail(`no <portlet> has the id "${targetOf(element)}"`);
  application.portlets = readDistinct<PortletDescriptor>(
    concretes.length ? concretes : [...abstracts.keys()],
    ({ name }) => name,
    (element) => abstracts.get(element) ?? readConcrete(element, baseOf(element)),
  );
  root.warnOfUnused();
  return application;
}
