// The headers that may cross the portal. They are listed, because a producer may trust a header such as `Remote-User`.
// Cookies and credentials are on no list.
import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from "node:http";
import type { PageRequest } from "../request/index.js";
import { encodeStrictly } from "../url/index.js";
import type { ConnectedWindow } from "../window/index.js";

/** What the Ajax frameworks of portlets send or answer with, and the usual names of a CSRF token. */
const OF_FRAMEWORKS = [
  ...["faces-request", "tr-xhr-message", "adf-rich-message", "adf-ads-page-id", "ajax-response", "ajax-expired"],
  ...["zk-sid", "zk-error", "zk-error-report", "x-gwt-permutation", "x-gwt-module-base"],
  ...["wicket-ajax", "wicket-ajax-baseurl", "wicket-focusedelementid", "ajax-location"],
  ...["x-requested-with", "x-requested-by", "x-prototype-version", "x-json", "x-request", "x-microsoftajax", "x-pjax"],
  ...["x-csrf-token", "x-xsrf-token", "x-csrftoken", "csrf-token", "x-csrf-header", "x-csrf-param"],
  ...["owasp_csrftoken", "owasp-csrftoken", "requestverificationtoken", "__requestverificationtoken"],
];

const TO_PRODUCER = ["accept", "accept-language", "content-type", "user-agent", ...OF_FRAMEWORKS];
/** These ask about the bytes that the producer has, which are not the bytes that we send once they are rewritten. */
const ABOUT_BYTES = ["range", "if-range", "if-match", "if-none-match", "if-modified-since", "if-unmodified-since"];

const TO_BROWSER = [
  ...["content-type", "content-disposition", "content-language", "retry-after", "allow"],
  ...["cache-control", "pragma", "expires", "vary", "age"],
  // These can only take rights away from a document.
  ...["content-security-policy", "x-content-type-options", "x-frame-options", "x-download-options", "x-robots-tag"],
  ...OF_FRAMEWORKS,
];
/** The host may have set these already, and both its values and the producer's must hold. */
const ADDED_TO = ["vary", "content-security-policy"];
const OF_BYTES = ["content-encoding", "content-range", "accept-ranges", "etag", "last-modified"];

/** What a header may hold. */
const FIELD_VALUE = /^[\t\x20-\x7e\x80-\xff]*$/;

export type Headers = Record<string, string>;

export const isRead = ({ method }: IncomingMessage): boolean => method === "GET" || method === "HEAD";

function pick(source: IncomingHttpHeaders, names: string[]): Headers {
  const headers: Headers = {};
  for (const name of names) {
    const value = source[name];
    if (value !== undefined) headers[name] = Array.isArray(value) ? value.join(", ") : value;
  }
  return headers;
}

export function headersForProducer(
  source: IncomingHttpHeaders,
  { producer }: ConnectedWindow,
  rewritten: boolean,
): Headers {
  return pick(source, [...TO_PRODUCER, ...producer.settings.resourceHeaders, ...(rewritten ? [] : ABOUT_BYTES)]);
}

export function headersForBrowser(
  source: IncomingHttpHeaders,
  { producer }: ConnectedWindow,
  rewritten: boolean,
): Headers {
  return pick(source, [...TO_BROWSER, ...producer.settings.resourceHeaders, ...(rewritten ? [] : OF_BYTES)]);
}

/** A portlet may name a download in any script, and a header cannot hold that as it is. */
function fitForHeader(name: string, value: string): string | undefined {
  const fileName =
    name === "content-disposition" && !value.includes("filename*") && /filename="([^"]*[^ -~][^"]*)"/.exec(value);
  if (!fileName) return FIELD_VALUE.test(value) ? value : undefined;
  const encoded = encodeStrictly(fileName[1]!);
  return `${value.replace(/[^ -~]/g, "_")}; filename*=UTF-8''${encoded}`;
}

/** A shared cache knows nothing of our access rules, and may keep only what any stranger would get. */
function privately(cacheControl = ""): string {
  const kept = cacheControl.split(",").filter((part) => part.trim() && !/^\s*(public|private|s-maxage)/i.test(part));
  return ["private", ...kept.map((part) => part.trim())].join(", ");
}

export function writeHead(
  { options, visitor }: PageRequest,
  window: ConnectedWindow,
  response: ServerResponse,
  { status, headers, isPersonal }: { status: number; headers: Headers; isPersonal: boolean },
): void {
  const isOpen = options.page.public && !options.page.roles?.length && !window.settings.roles?.length;
  const all = { ...headers };
  // The cookies that the producer varies by are in our jar, where no cache can see them.
  const variesByVisitor = /cookie|authorization/i.test(headers.vary ?? "");
  if (isPersonal || variesByVisitor || !isOpen || visitor.user || options.editDefaults)
    all["cache-control"] = privately(all["cache-control"]);
  for (const [name, value] of Object.entries(all)) {
    const fit = fitForHeader(name, value);
    if (fit !== undefined) response[ADDED_TO.includes(name) ? "appendHeader" : "setHeader"](name, fit);
  }
  // A script on another origin, in a sandbox or where the portlet is published, sees only the headers that are exposed.
  if (response.hasHeader("access-control-allow-origin")) {
    response.appendHeader("access-control-expose-headers", Object.keys(all).join(", "));
  }
  // Opened by itself, a document of such a producer must not run as the portal.
  if (window.producer.settings.isolation === "sandbox") {
    response.appendHeader("content-security-policy", "sandbox allow-scripts allow-forms allow-popups allow-downloads");
  }
  response.statusCode = status;
}
