// One request to a page of the host's: its view, or an action, a resource or a late window of its portlets.
import { readFile } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { packagePath } from "../../src/package-files.js";
import { isSecure, requestBase } from "../../src/request-origin.js";
import { requestTarget } from "../../src/request-target.js";
import { PageHead, type PageEngine, type Visit } from "../page/index.js";
import { PageError, type Page, type PortalUser } from "../page/model/index.js";
import { portletWindow, type PortletWindow } from "./portlet-window.js";
import type { Texts } from "./settings.js";

/** Portlets' URLs lie below this segment, so that the page's other paths stay the host's. */
const OURS = "/_";
const SCRIPT = "/@late.js";
const OUR_URL = /^(?:\/_(?=[/?&]|$)(.*)|\/?(\?.*)?)$/;

/** What Express adds to a request. Without it, the page is at the root. */
export type MountedRequest = IncomingMessage & {
  baseUrl?: string;
  secure?: boolean;
  app?: { get?(setting: string): unknown };
};

export type Windows = Record<string, PortletWindow>;

export interface PageHost {
  engine: PageEngine;
  page: Page;
  texts: Texts;
  pathPrefix: string;
}

/** The part of a request's URL that is the engine's, or nothing if the request is not for the page. */
export function pathOf(request: IncomingMessage): string | undefined {
  const { method } = request;
  const match = OUR_URL.exec(requestTarget(request));
  if (!match) return undefined;
  return match[1] ?? (method === "GET" || method === "HEAD" ? "" : undefined);
}

/** Believes `X-Forwarded-Host` when Express would, by the application's `trust proxy` setting. */
export function addressOf(request: MountedRequest): string {
  const trusts = request.app?.get?.("trust proxy fn") as ((address: unknown, hop: number) => unknown) | undefined;
  return requestBase(request, typeof trusts === "function" && Boolean(trusts(request.socket.remoteAddress, 0)));
}

async function renderWindows(visit: Visit, texts: Texts, base: string, ids: string[]): Promise<Windows> {
  const windows = new Map<string, PortletWindow>();
  const head = new PageHead();
  await visit.render((result) => windows.set(result.id, portletWindow(visit, result, texts, base + SCRIPT, head)), ids);
  return Object.fromEntries(ids.filter((id) => windows.has(id)).map((id) => [id, windows.get(id)!]));
}

/** Answers the request itself, or returns the windows for the host's template. */
export async function servePage(
  { engine, page, texts, pathPrefix }: PageHost,
  request: MountedRequest,
  response: ServerResponse,
  path: string,
  user: PortalUser | undefined,
): Promise<Windows | undefined> {
  if (path === SCRIPT) {
    const script = await readFile(packagePath("dist/browser/late-window.js"));
    response.writeHead(200, { "content-type": "text/javascript", "cache-control": "max-age=3600" }).end(script);
    return undefined;
  }
  // A mount path with a parameter comes from the request, and must not be made to look like another host.
  const base = `${pathPrefix}${request.baseUrl ?? ""}${OURS}`.replace(/^[/\\]+/, "/");
  const secure = request.secure ?? isSecure(request, false);
  const visit = await engine.open(request, response, { page, base, path, user, secure });
  if (visit.kind === "resource") return void (await visit.serveResource());

  // The page's URLs hold the visitor's token.
  response.setHeader("cache-control", "no-store");
  if (!response.hasHeader("referrer-policy")) response.setHeader("referrer-policy", "same-origin");
  if (visit.kind === "action") return void response.writeHead(303, { location: (await visit.act()).location }).end();

  const { secureUrl } = visit;
  if (secureUrl) return void response.writeHead(303, { location: secureUrl }).end();

  const late = request.headers["wsrp-late-window"];
  const ids = typeof late === "string" ? [late] : visit.windows.map(({ id }) => id);
  const windows = await renderWindows(visit, texts, base, ids);
  if (typeof late !== "string") return windows;
  if (!Object.hasOwn(windows, late)) throw new PageError(404, "This page has no such window.");
  response.writeHead(200, { "content-type": "text/html; charset=utf-8" }).end(String(windows[late]));
  return undefined;
}
