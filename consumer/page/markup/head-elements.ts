// The scripts and styles that a portlet wants in the page's head. The head is sent before any portlet has answered, so
// they go in front of the window's markup, each marked with a key by which a page loads it only once.
import type { MarkupContext } from "../../../src/protocol/types.js";
import { NAMESPACE_TOKEN, TOKEN_END, TOKEN_START } from "../../../src/protocol/url-parameters.js";
import { DEFAULT_XML_LIMITS, parseXml, type ParsedElement } from "../../../src/protocol/xml/parse.js";
import { escapeHtml } from "../../../src/text/html.js";
import { liferayExtensions } from "../../client/remote/index.js";
import { digest } from "../model/index.js";
import type { TokenSource } from "./rewriter.js";

/** JSR 286's name for the property, which GateIn passes on as a client attribute. */
const HEAD_ELEMENT = "javax.portlet.markup.head.element";
/** They are parsed in one go. */
const [MOST_ELEMENTS, MOST_CHARACTERS] = [1000, 2 * 1024 ** 2];
const PROLOG = /^\s*(<\?xml[^>]*>\s*)?/;
/** Others, such as `title`, `meta` and `base`, would change the whole page. */
const ALLOWED = /^<(script|link|style)(?=[\s/>])/i;
/** Liferay's footer scripts are left out, since they expect the markup to be there already. */
const LIFERAY_FILE = /^(?:(?:header|footer)-port(?:al|let)-(css)|header-port(?:al|let)-javascript)$/;

/** In HTML, `<script/>` would stay open, and a script's text has no entities. */
function toHtml({ name, attributes, text }: ParsedElement): string {
  const start = `<${name}${attributes.map((it) => ` ${it.name}="${escapeHtml(it.value)}"`).join("")}>`;
  return /^link$/i.test(name) ? start : `${start}${text.replace(/<\/(?=script|style)/gi, "<\\/")}</${name}>`;
}

/** GateIn writes each element as an XML document of its own. What is not XML is taken to be HTML already. */
function readElement(value: string): string {
  const source = value.replace(PROLOG, "");
  try {
    return toHtml(parseXml(source, DEFAULT_XML_LIMITS));
  } catch {
    return source.replace(/^(<(script|style)\b[^>]*)\/>\s*$/i, "$1></$2>");
  }
}

/** Liferay lists a portlet's files in its description. Those on its own host are fetched through the portal. */
function liferayElements({ portlet, connection }: TokenSource): string[] {
  return liferayExtensions(portlet.description).flatMap(([name, address]) => {
    const [kind, url] = [LIFERAY_FILE.exec(name), URL.parse(address)];
    if (!kind || !url || !/^https?:$/.test(url.protocol)) return [];
    const token = `${TOKEN_START}wsrp-urlType=resource&amp;wsrp-url=${encodeURIComponent(url.href)}${TOKEN_END}`;
    const target = connection.origins.has(url.origin) ? token : escapeHtml(url.href);
    return kind[1] ? `<link rel="stylesheet" href="${target}">` : `<script src="${target}"></script>`;
  });
}

/** Equal elements are one, unless they hold something whose meaning depends on the window or on the portlet. */
function keyOf(html: string, { namespace, settings }: TokenSource): string {
  const isOfWindow = html.includes(NAMESPACE_TOKEN) || /wsrp-urlType=(?!resource)/.test(html);
  const isOfPortlet = html.includes(TOKEN_START) && (!html.includes("wsrp-url=") || html.includes("wsrp-resourceID="));
  return digest(`${settings.producer} ${isOfWindow ? namespace : isOfPortlet ? settings.portlet : ""}\n${html}`);
}

/** Each element's HTML by its key, in order, with its tokens still in it. */
export function headElementsOf(
  { clientAttributes }: MarkupContext,
  window: TokenSource,
): [key: string, html: string][] {
  if (!clientAttributes && !window.portlet.description.extensions) return [];
  const sent = (clientAttributes ?? []).filter(({ name }) => name.toLowerCase() === HEAD_ELEMENT);
  if (sent.length > MOST_ELEMENTS || sent.reduce((sum, { value = "" }) => sum + value.length, 0) > MOST_CHARACTERS) {
    throw new Error(
      `the portlet sent more than ${MOST_ELEMENTS} elements or ${MOST_CHARACTERS} characters for the head`,
    );
  }
  const elements = [...liferayElements(window), ...sent.map(({ value = "" }) => readElement(value))];
  return [...new Set(elements)]
    .filter((html) => ALLOWED.test(html))
    .map((html) => {
      const key = keyOf(html, window);
      return [key, html.replace(ALLOWED, `$& data-wsrp-head="${key}"`)];
    });
}
