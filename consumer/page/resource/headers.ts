// The headers that may cross the portal. Cookies and credentials are on neither list.
import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from "node:http";
import type { PageRequest } from "../request/index.js";
import type { ConnectedWindow } from "../window/index.js";

const TO_PRODUCER = ["accept", "accept-language", "content-type", "user-agent", "x-requested-with"];
/** These ask about the bytes that the producer has, which are not the bytes that we send once they are rewritten. */
const ABOUT_BYTES = ["range", "if-range", "if-match", "if-none-match", "if-modified-since", "if-unmodified-since"];

const TO_BROWSER = [
  "content-type",
  "content-disposition",
  "content-language",
  "cache-control",
  "expires",
  "retry-after",
  "allow",
];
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

export function headersForProducer(source: IncomingHttpHeaders, rewritten: boolean): Headers {
  return pick(source, rewritten ? TO_PRODUCER : [...TO_PRODUCER, ...ABOUT_BYTES]);
}

export function headersForBrowser(source: IncomingHttpHeaders, rewritten: boolean): Headers {
  return pick(source, rewritten ? TO_BROWSER : [...TO_BROWSER, ...OF_BYTES]);
}

/** A portlet may name a download in any script, and a header cannot hold that as it is. */
function fitForHeader(name: string, value: string): string | undefined {
  const fileName =
    name === "content-disposition" && !value.includes("filename*") && /filename="([^"]*[^ -~][^"]*)"/.exec(value);
  if (!fileName) return FIELD_VALUE.test(value) ? value : undefined;
  const encoded = encodeURIComponent(fileName[1]!.toWellFormed()).replace(
    /['()*]/g,
    (c) => `%${c.charCodeAt(0).toString(16)}`,
  );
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
  if (isPersonal || !isOpen || visitor.user || options.editDefaults)
    all["cache-control"] = privately(all["cache-control"]);
  for (const [name, value] of Object.entries(all)) {
    const fit = fitForHeader(name, value);
    if (fit !== undefined) response[name === "vary" ? "appendHeader" : "setHeader"](name, fit);
  }
  // Opened by itself, a document of such a producer must not run as the portal.
  if (window.producer.settings.isolation === "sandbox") {
    response.appendHeader("content-security-policy", "sandbox allow-scripts allow-forms allow-popups allow-downloads");
  }
  response.statusCode = status;
}
