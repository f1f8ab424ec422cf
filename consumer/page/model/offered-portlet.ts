// A portlet's description in the form that pages need, worked out once for each description.
import type { LocalizedString, PortletDescription, ServiceDescription } from "../../../src/protocol/types.js";
import { matchLocale, toLanguageTag } from "../../../src/text/locale.js";
import { digest } from "./ids.js";

export const VIEW = "wsrp:view";
export const NORMAL = "wsrp:normal";
/** A window can have these even if its portlet does not declare them. */
export const PORTAL_WINDOW_STATES = ["wsrp:minimized", "wsrp:maximized", "wsrp:solo"];

const HTML = /^(text\/html|text\/\*|\*\/\*|\*)\s*(;|$)/i;
const SHOWABLE = /^(application\/xhtml\+xml|text\/plain)\s*(;|$)/i;
const DESIGNERS_MODE = /(^|[:/#])(edit[_-]?defaults|config)$/i;

export interface OfferedPortlet {
  description: PortletDescription;
  /** Whether it asks for secure transport, always or for its default markup. */
  wantsSecure: boolean;
  mimeTypes: string[];
  locales: string[];
  /** The modes that any visitor may use, and those for whoever edits the window's defaults. */
  modes: string[];
  designersModes: string[];
  windowStates: string[];
  /** For each public parameter's identifier, short keys that stand for its qualified names. */
  publicKeys: ReadonlyMap<string, string[]>;
}

const STANDARD_NAMES = ["wsrp:edit", "wsrp:help", "wsrp:preview", ...PORTAL_WINDOW_STATES];

/** Every title bar compares these names, which is quick for a literal and slow for a part of a message. */
const asOurs = (name: string): string => STANDARD_NAMES.find((standard) => standard === name) ?? name;

const known = new WeakMap<PortletDescription, OfferedPortlet>();

function gather(description: PortletDescription): OfferedPortlet {
  const html = description.markupTypes.filter(({ mimeType }) => HTML.test(mimeType));
  const other = description.markupTypes.filter(({ mimeType }) => SHOWABLE.test(mimeType));
  const types = [html, other].find((list) => list.length) ?? description.markupTypes;
  const designersModes = [...new Set([VIEW, ...types.flatMap((type) => type.modes.map(asOurs))])];
  const publicKeys = (description.navigationalPublicValueDescriptions ?? []).map(({ identifier, names }) => {
    const shared = names ?? [`${description.portletHandle} ${identifier}`];
    return [identifier, shared.map((name) => digest(name).slice(0, 7))] as const;
  });
  return {
    description,
    wantsSecure: Boolean(description.onlySecure || description.defaultMarkupSecure),
    mimeTypes: types === other ? other.map((type) => type.mimeType) : ["text/html"],
    locales: types.flatMap((type) => type.locales ?? []),
    modes: designersModes.filter((mode) => !DESIGNERS_MODE.test(mode)),
    designersModes,
    windowStates: [...new Set([NORMAL, ...types.flatMap((type) => type.windowStates.map(asOurs))])],
    publicKeys: new Map(publicKeys),
  };
}

export function offeredPortlet(description: PortletDescription): OfferedPortlet {
  let portlet = known.get(description);
  if (!portlet) known.set(description, (portlet = gather(description)));
  return portlet;
}

/** The offered mode or window state that a portlet means, though it may write `EDIT` for `wsrp:edit`. */
export function offeredAs(wanted: string | undefined, offered: readonly string[]): string | undefined {
  if (wanted === undefined || offered.includes(wanted)) return wanted;
  const plain = (name: string): string => name.toLowerCase().replace(/^wsrp:/, "");
  return offered.find((name) => plain(name) === plain(wanted));
}

/** A description's text in the visitor's language, where the producer has sent a translation. */
export function translate(
  text: LocalizedString | undefined,
  service: ServiceDescription,
  locales: readonly string[],
): string | undefined {
  const translations = text?.resourceName ? translationsOf(service).get(text.resourceName) : undefined;
  if (!text || !translations) return text?.value;
  const locale = matchLocale(locales, [text.lang, ...translations.keys()]);
  return translations.get(locale ?? "") ?? text.value;
}

const indexed = new WeakMap<ServiceDescription, Map<string, Map<string, string>>>();

function translationsOf(service: ServiceDescription): Map<string, Map<string, string>> {
  let index = indexed.get(service);
  if (!index) {
    const resources = service.resourceList?.resources ?? [];
    index = new Map(resources.map((r) => [r.resourceName, new Map(r.values.map(({ lang, value }) => [lang, value]))]));
    indexed.set(service, index);
  }
  return index;
}

/**
 * The language that a reply says it is in, unless that only repeats what was asked for. A portlet that declares no
 * locales writes in its author's language, whatever its container answers.
 */
export function trustedLocale(
  locale: string | undefined,
  portlet: OfferedPortlet,
  wanted: readonly string[],
): string | undefined {
  const tag = locale && toLanguageTag(locale);
  return tag && (portlet.locales.length > 0 || !matchLocale([tag], wanted)) ? tag : undefined;
}
