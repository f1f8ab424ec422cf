// The URL tags of a converted page. A URL is markup, so that `${url}` writes it as the JSP did.
import { ActionRequest, ResourceURL, type BaseURL } from "../../portlet/index.js";
import { html, raw, type Html } from "../../text/html.js";
import type { Exchange } from "./scopes.js";
import { isNull, MarkedText, toBoolean, toText } from "./values.js";

/** By name, or as pairs where a name may come twice. */
export type Parameters = Record<string, unknown> | [name: unknown, value: unknown][];
export type Attributes = Record<string, unknown>;

function pairsOf(parameters: Parameters): [string, string][] {
  const pairs = Array.isArray(parameters) ? parameters : Object.entries(parameters);
  return pairs.map(([name, value]) => [toText(name), toText(value)]);
}

export function withQuery(url: string, parameters: Parameters): string {
  const query = new URLSearchParams(pairsOf(parameters).filter(([name]) => name)).toString();
  if (!query) return url;
  // Apache's JSTL puts the tag's parameters before those of the URL.
  return url.includes("?") ? url.replace("?", () => `?${query}&`) : url.replace(/(?=#)|$/, () => `?${query}`);
}

/** Its ampersands stay as they are, and nothing in it can end an attribute. */
export function markUrl(url: string): Html {
  const encode = (character: string): string => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
  return new MarkedText(url, url.replace(/["'<>]/g, encode));
}

/** A path from the application's root goes through the portal, since the browser cannot reach the producer. */
export function fileUrl({ response }: Exchange, value: unknown, parameters: Parameters): Html {
  const url = withQuery(toText(value), parameters);
  return markUrl(/^\/(?!\/)/.test(url) ? response.encodeURL(url) : url);
}

function createUrl({ response }: Exchange, type: string, attributes: Attributes): BaseURL {
  const text = (name: string): string => toText(attributes[name]);
  if (type === "resource") {
    const url = response.createResourceURL();
    const level = text("cacheability");
    if (text("id")) url.setResourceID(text("id"));
    return level ? url.setCacheability((Reflect.get(ResourceURL, level) ?? level) as typeof ResourceURL.PAGE) : url;
  }
  const url = type === "action" ? response.createActionURL() : response.createRenderURL();
  if (text("portletMode")) url.setPortletMode(text("portletMode").toLowerCase());
  if (text("windowState")) url.setWindowState(text("windowState").toLowerCase());
  return url;
}

export function portletUrl(exchange: Exchange, type: string, parameters: Parameters, attributes: Attributes): Html {
  const url = createUrl(exchange, type, attributes);
  const copies = toBoolean(attributes.copyCurrentRenderParameters);
  const current = copies ? exchange.request.getPrivateParameterMap() : new Map<string, string[]>();
  const given = new Map<string, string[]>();
  for (const [name, value] of pairsOf(parameters)) {
    // JSR 286 has an empty value remove the parameter, but not from a resource URL.
    if (name === "" || (value === "" && type === "resource")) continue;
    if (value === "") current.delete(name);
    given.set(name, value === "" ? [] : [...(given.get(name) ?? []), value]);
  }
  for (const name of new Set([...given.keys(), ...current.keys()])) {
    const values = [...(given.get(name) ?? []), ...(current.get(name) ?? [])];
    url.setParameter(name, values.length ? values : null);
  }
  if (toText(attributes.name)) url.setParameter(ActionRequest.ACTION_NAME, toText(attributes.name));
  if (!isNull(attributes.secure)) url.setSecure(toBoolean(attributes.secure));
  const escapes =
    attributes.escapeXml ?? exchange.config.getContainerRuntimeOptions().get("javax.portlet.escapeXml")?.[0];
  return toBoolean(escapes ?? true) ? html`${url}` : raw(url.toString());
}
