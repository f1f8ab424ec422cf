// Writes a portlet's URLs: by filling the consumer's templates, or else as tokens for the consumer to rewrite.
import type { ParameterMap, UrlRecipe, UrlRequest, UrlWriter } from "../../src/container/invocation.js";
import { packagePath } from "../../src/package-files.js";
import { WsrpFault } from "../../src/protocol/faults.js";
import type { Templates } from "../../src/protocol/types.js";
import { TOKEN_END, TOKEN_START, type UrlType } from "../../src/protocol/url-parameters.js";
import { flatCopy } from "../../src/text/flat-copy.js";
import { MODES, WINDOW_STATES } from "./modes.js";
import { encodeParameters, toNamedStrings } from "./parameters.js";
import { writeResourceLink } from "./resource-link.js";

/** All that a window's URLs depend on, so that a worker thread can write them too. */
export interface UrlSource {
  version: 1 | 2;
  templates: Templates | undefined;
  templateValues: Record<string, string | undefined>;
  onlySecure: boolean;
  /** Whether the browser's connection is. */
  isSecure: boolean;
  keepsLastState: boolean;
  modeSpellings: string[];
  windowStateSpellings: string[];
  /** What the path of a static file follows. */
  filesUrl: string;
  noResourcesUrl: string;
  maxBytes: number;
}

/** Values that are already percent-encoded, by their name without `wsrp-`. */
type Fields = Record<string, string | undefined>;

const REWRITTEN_FILE = /^[^?]*\.(css|m?js|x?html?)(\?|$)/i;
// Consumers differ in whether they encode the braces.
const PLACEHOLDER = /(?:\{|%7B)wsrp-(\w+)(?:\}|%7D)/gi;
/** Reads as no parameters, and is not empty. */
const EMPTY_STATE = "p";
const PLAIN_LINK_START = flatCopy(`${TOKEN_START}wsrp-urlType=render&amp;wsrp-navigationalState=`);

/** Safe in any attribute or script string. */
function encode(text: string): string {
  const encoded = encodeURIComponent(text.toWellFormed());
  return encoded.replace(/['()]/g, (character) => `%${character.charCodeAt(0).toString(16)}`);
}

const encodeIfAny = (text: string | undefined): string | undefined => (text ? encode(text) : undefined);
/** The colons stay, as not every consumer decodes a mode. */
const encodeName = (name: string): string => encode(name).replaceAll("%3A", ":");
const state = (parameters: ParameterMap | undefined): string | undefined => parameters && encodeParameters(parameters);

/** GateIn and Liferay decode only the outer layer, so the inner one escapes no more than it must. */
const escapeInner = (text: string): string => text.replace(/[%&=+]/g, encodeURIComponent);

function publicChanges(changes: ParameterMap | undefined): string | undefined {
  if (!changes?.size) return undefined;
  const pairs = toNamedStrings(changes).map(
    ({ name, value }) => escapeInner(name) + (value === undefined ? "" : `=${escapeInner(value)}`),
  );
  return encode(pairs.join("&"));
}

function templateFor(templates: Templates, type: UrlType, secure: boolean): string | undefined {
  if (!secure) return templates[`${type}Template`] || templates.defaultTemplate;
  const names = { render: "secureRender", blockingAction: "secureBlockingAction", resource: "secureResource" } as const;
  return templates[`${names[type]}Template`] || templates.secureDefaultTemplate;
}

class WindowUrls implements UrlWriter {
  readonly #source: UrlSource;

  constructor(source: UrlSource) {
    this.#source = source;
  }

  recipe(): UrlRecipe {
    const from = this.#source;
    const source: UrlSource = {
      version: from.version,
      templates: from.templates,
      templateValues: from.templateValues,
      onlySecure: from.onlySecure,
      isSecure: from.isSecure,
      keepsLastState: from.keepsLastState,
      modeSpellings: from.modeSpellings,
      windowStateSpellings: from.windowStateSpellings,
      filesUrl: from.filesUrl,
      noResourcesUrl: from.noResourcesUrl,
      maxBytes: from.maxBytes,
    };
    return { module: packagePath("dist/producer/markup/urls.js"), source };
  }

  portletUrl(url: UrlRequest): string {
    if (url.type === "resource") return this.#resourceUrl(url);
    const isAction = url.type === "action";
    const empty = this.#source.keepsLastState ? EMPTY_STATE : undefined;
    const fields: Fields = {
      navigationalState: state(isAction ? url.renderParameters : url.parameters) || empty,
      navigationalValues: publicChanges(url.publicParameters),
      interactionState: isAction ? state(url.parameters) || empty : undefined,
      mode: url.mode && encodeName(MODES.write(url.mode, this.#source.modeSpellings)),
      windowState:
        url.windowState && encodeName(WINDOW_STATES.write(url.windowState, this.#source.windowStateSpellings)),
      fragmentID: encodeIfAny(url.fragment),
    };
    return this.#write(isAction ? "blockingAction" : "render", fields, url.secure);
  }

  /** Most links carry only render parameters, whose encoding has nothing to escape. */
  escapedUrl(url: UrlRequest): string | undefined {
    const { templates, onlySecure } = this.#source;
    const isPlain = !(url.mode || url.windowState || url.fragment || url.publicParameters || url.secure);
    if (url.type !== "render" || !isPlain || templates || onlySecure) return undefined;
    const parameters = state(url.parameters);
    return parameters ? PLAIN_LINK_START + parameters + TOKEN_END : undefined;
  }

  fileUrl(path: string): string {
    return this.proxyUrl(this.#source.filesUrl + path);
  }

  proxyUrl(url: string): string {
    // WSRP4J takes a token for a render or action URL if that word stands anywhere in it, as in `renderer.js`.
    const encoded = encode(url).replaceAll("render", "%72ender").replaceAll("blockingAction", "%62lockingAction");
    return this.#write("resource", { url: encoded, requiresRewrite: String(REWRITTEN_FILE.test(url)) }, undefined);
  }

  #resourceUrl(url: UrlRequest): string {
    // 1.0 has no getResource. One dead link that says why is better than a window that fails.
    if (this.#source.version === 1) return this.proxyUrl(this.#source.noResourcesUrl);
    const { resourceId, parameters, cacheability = "page" } = url;
    const link = writeResourceLink({ resourceId, parameters, cacheability });
    const fields: Fields = {
      ...link,
      resourceID: encode(link.resourceID),
      preferOperation: "true",
      navigationalState: state(url.renderParameters),
      fragmentID: encodeIfAny(url.fragment),
    };
    return this.#write("resource", fields, url.secure);
  }

  #write(type: UrlType, fields: Fields, askedSecure: boolean | undefined): string {
    const { onlySecure, templates, isSecure } = this.#source;
    const secure = askedSecure || onlySecure;
    if (secure) fields.secureURL = "true";
    if (templates) {
      const preferSecure = secure || (askedSecure ?? isSecure);
      const template =
        templateFor(templates, type, preferSecure) || (!secure && templateFor(templates, type, !preferSecure));
      if (template) return this.#fill(template, { ...fields, urlType: type });
    }
    let token = `${TOKEN_START}wsrp-urlType=${type}`;
    for (const name in fields) if (fields[name]) token += `&wsrp-${name}=${fields[name]}`;
    return token + TOKEN_END;
  }

  #fill(template: string, fields: Fields): string {
    const { templateValues: copied, maxBytes } = this.#source;
    let length = 0;
    // A short request can repeat a long value many times, so the length is checked as it grows.
    const counted = (text: string): string => {
      if ((length += text.length) <= maxBytes) return text;
      throw new WsrpFault("OperationFailed", `a URL template gives a URL past the limit of ${maxBytes} bytes`);
    };
    const valueOf = (_: string, name: string): string => {
      if (Object.hasOwn(fields, name)) return counted(fields[name] ?? "");
      return Object.hasOwn(copied, name) ? counted(encode(copied[name] ?? "")) : "";
    };
    // A template that was written for XML would be escaped a second time by the portlet.
    return counted(template).replaceAll("&amp;", "&").replace(PLACEHOLDER, valueOf);
  }
}

export const createUrlWriter = (source: UrlSource): UrlWriter => new WindowUrls(source);
