// The test portal's URLs: each holds, in its path, all that the portlet asked for.
import type { UrlRequest, UrlWriter } from "../container/invocation.js";

const PORTLET = "/test-portal/portlet/";
const FILE = "/test-portal/file";

export const testUrls: UrlWriter = {
  portletUrl(url) {
    const json = JSON.stringify(url, (_key, value: unknown) => (value instanceof Map ? [...value] : value));
    return PORTLET + Buffer.from(json).toString("base64url");
  },
  fileUrl: (path) => FILE + path,
  proxyUrl: (url) => url,
};

/** A portlet URL, or the path of a static file. */
export function readTestUrl(url: string): UrlRequest | string {
  const path = url.split(/[?#]/, 1)[0]!;
  if (path.startsWith(`${FILE}/`)) return path.slice(FILE.length);
  if (!path.startsWith(PORTLET)) throw new Error(`"${url}" is not a URL that the portlet made with its response.`);
  const json = Buffer.from(path.slice(PORTLET.length), "base64url").toString();
  return JSON.parse(json, (key, value: unknown) =>
    /parameters$/i.test(key) ? new Map(value as [string, string[]][]) : value,
  ) as UrlRequest;
}
