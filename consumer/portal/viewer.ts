// One request, and all that a view needs to know about who is looking.
import type { IncomingMessage, ServerResponse } from "node:http";
import { isSecure, requestBase } from "../../src/request-origin.js";
import { chosenColorScheme } from "./http/cookies.js";
import type { Person } from "./identity.js";
import type { Portal } from "./portal.js";
import type { PortalPage } from "./settings.js";
import type { Text } from "./text/texts.js";
import type { ColorScheme } from "./theme/settings.js";

export interface Viewer {
  readonly portal: Portal;
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  /** Stands before every path that the portal writes. Empty, or with no closing slash. */
  readonly prefix: string;
  /** The request's path and query as the browser has them, prefix included. */
  readonly url: string;
  readonly secure: boolean;
  readonly text: Text;
  colorScheme: ColorScheme;
  person: Person | undefined;
  /** All of the site's pages, whoever may see them. */
  pages: readonly PortalPage[];
}

function prefixOf({ host, prefix }: Portal, request: IncomingMessage): string {
  if (host.publicUrl || !host.trustProxy || !request.headers["x-forwarded-prefix"]) return prefix;
  return requestBase(request, true).replace(/^\w+:\/\/[^/]*/, "");
}

/** A stranger with no pages, until {@link recognise} has run. It takes the prefix off `request.url`. */
export function createViewer(portal: Portal, request: IncomingMessage, response: ServerResponse): Viewer {
  const prefix = prefixOf(portal, request);
  let path = request.url ?? "/";
  if (prefix && path.startsWith(prefix) && /^($|[/?])/.test(path.slice(prefix.length))) {
    request.url = path = path.slice(prefix.length).replace(/^\/?/, "/");
  }
  return {
    portal,
    request,
    response,
    prefix,
    url: prefix + path,
    secure: portal.host.publicUrl?.startsWith("https:") || isSecure(request, portal.host.trustProxy),
    text: portal.texts.choose(request.headers["accept-language"]),
    colorScheme: chosenColorScheme(request) ?? portal.settings.theme.colorScheme,
    person: undefined,
    pages: [],
  };
}

/** Finds out who is signed in and what pages there are. It makes a promise only if it has to wait. */
export function recognise(viewer: Viewer): void | Promise<void> {
  const person = viewer.portal.identity.identify(viewer.request);
  const pages = viewer.portal.site.pages();
  if (person instanceof Promise || pages instanceof Promise) {
    return Promise.all([person, pages]).then((found) => void ([viewer.person, viewer.pages] = found));
  }
  viewer.person = person;
  viewer.pages = pages;
}

/** The portal's address with its prefix, for URLs that are used from other origins. */
export function absoluteBase({ portal: { host }, request }: Viewer): string {
  return host.publicUrl ?? requestBase(request, host.trustProxy);
}

export function assetUrl({ portal, prefix }: Viewer, name: string): string {
  return prefix + portal.assets.path(name);
}
