// Which address the proxy may fetch. It carries our credentials and the visitor's cookies, so a signature allows its own
// URL, and beyond that only what a script needs in order to load its parts.
import { unescape } from "node:querystring";
import { isDeepStrictEqual } from "node:util";
import { PageError } from "../model/index.js";
import { namesIn, type ResourceCommand } from "../url/index.js";
import type { ConnectedWindow } from "../window/index.js";

export interface Upstream {
  url: URL;
  /** The type that the name of a file beside the signed one promises. Any other reply is withheld. */
  staticType?: string | undefined;
}

const STATIC_TYPES: Record<string, string> = {
  js: "text/javascript",
  mjs: "text/javascript",
  css: "text/css",
  ...Object.fromEntries(["png", "gif", "jpeg", "webp", "avif", "bmp"].map((kind) => [kind, `image/${kind}`])),
  jpg: "image/jpeg",
  svg: "image/svg+xml",
  ico: "image/x-icon",
  cur: "image/x-icon",
  ...Object.fromEntries(["woff", "woff2", "ttf", "otf"].map((kind) => [kind, `font/${kind}`])),
  eot: "application/vnd.ms-fontobject",
};
const STATIC_REPLY =
  /^(text\/css|(text|application)\/(x-)?(java|ecma)script|image\/|font\/|application\/(x-)?font|application\/vnd\.ms-fontobject)/i;
/** What a server says of a file whose extension it does not know. */
const UNLABELLED = /^(text\/plain|application\/octet-stream|$)/i;
/** In `admin.jsp/a.js`, the "folder" is a program, which would run and take the rest for its path info. */
const NO_FOLDER = /\.(jsp[xf]?|jsf|xhtml|faces|do|action|php\d?|as[hmp]x|asp|svc|axd|cgi|pl|cfm)[. ]*$/i;
const PRIVATE_FOLDER = /^(web|meta)-inf[. ]*$/i;
const PARAMETERS = /^(;[\w.-]+=[\w.!:+~-]*)*$/;

const refusal = (why: string): PageError =>
  new PageError(403, `This address is not one that the portlet gave out, and ${why}.`);

/** A path as the most lenient server would read it, with a closing slash. */
const comparable = (path: string): string =>
  `${unescape(path.replace(/;[^/]*/g, "")).toLowerCase()}/`.replace(/[. ]*\/+/g, "/");

/** Below a port counts too, unless the portlet's own resources are there. */
export function refuseSoapPort(url: URL, signed: URL, { connection }: ConnectedWindow): void {
  const [path, own] = [comparable(url.pathname), comparable(signed.pathname)];
  // Origins are not compared, since one server may have several names.
  const isPort = connection.channel.portUrls.some(({ pathname }) => {
    const port = comparable(pathname);
    return path === port || (path.startsWith(port) && (own === port || !own.startsWith(port)));
  });
  if (isPort) throw new PageError(403, "A SOAP port is no resource.");
}

/** Checks an address that the producer chose: one that a portlet wrote, or that a redirect leads to. */
export function allowedUrl(address: string, base: string | URL, { producer, connection }: ConnectedWindow): URL {
  const url = URL.parse(address, String(base));
  if (!url || !/^https?:$/.test(url.protocol)) throw new PageError(403, "This resource has no http or https address.");
  if (connection.origins.has(url.origin) || producer.settings.resourceOrigins.includes(url.origin)) return url;
  const moved = connection.channel.movedOrigins.get(url.origin);
  if (moved) return new URL(moved + url.pathname + url.search);
  throw new PageError(
    403,
    `This resource is on ${url.origin}, which is not an origin of the producer ${producer.settings.name}. ` +
      "To allow it, add it to that producer's resourceOrigins.",
  );
}

/** The address that the browser means by the path which it has put at the end of a signed link. */
function requestedUrl(signed: URL, shownSegments: number, filePath: string): { url: URL; names?: string[] } {
  const [, path = "", parameters = ""] = /^([^;]*)(.*)$/s.exec(filePath)!;
  // A script that adds "/part.js" to a link that ends in a slash has written two.
  const names = namesIn(path.replace(/\/+/g, "/").replace(/^\//, ""));
  if (!names.every((name) => name !== undefined) || !PARAMETERS.test(parameters)) throw refusal("is no plain path");
  const segments = signed.pathname.split("/");
  const hidden = segments.slice(0, -Math.max(shownSegments, 1));
  const shown = shownSegments ? namesIn(segments.slice(hidden.length).join("/")) : [""];
  const url = new URL(signed);
  if (isDeepStrictEqual(names, shown)) {
    if (!segments.at(-1)!.includes(";")) url.pathname += parameters;
    return { url };
  }
  url.pathname = [...hidden, ...names.map(encodeURI)].join("/") + parameters;
  url.search = "";
  const folder = shown.slice(0, -1);
  const isBelow = names.length > folder.length && folder.every((name, i) => name === names[i]);
  return { url, names: isBelow ? names.slice(folder.length) : [] };
}

/** `address` is the signed URL. Throws a 403 for what the signature and the operator's list do not allow. */
export function upstreamOf(
  address: string,
  command: ResourceCommand,
  isRead: boolean,
  window: ConnectedWindow,
): Upstream {
  const signed = allowedUrl(address, window.baseUrl, window);
  const { shownSegments, filePath } = command;
  const { url, names } =
    shownSegments === undefined || filePath === undefined
      ? { url: signed }
      : requestedUrl(signed, shownSegments, filePath);
  if (names || !isRead) refuseSoapPort(url, signed, window);
  if (!names) return { url };

  if (namesIn(url.pathname).some((name) => PRIVATE_FOLDER.test(name ?? ""))) throw refusal("is not public");
  const folderOf = (path: string): string => unescape(path).replace(/\/?$/, "/");
  if (window.producer.settings.resourcePaths.some((path) => folderOf(url.pathname).startsWith(folderOf(path))))
    return { url };

  const extension = /\.(\w+)$/.exec(names.at(-1) ?? "")?.[1]!.toLowerCase() ?? "";
  if (isRead && Object.hasOwn(STATIC_TYPES, extension) && !names.some((name) => NO_FOLDER.test(name))) {
    return { url, staticType: STATIC_TYPES[extension] };
  }
  throw refusal(
    "only scripts, styles, images and fonts may be read from that one's folder. " +
      `To allow more, add the folder to the resourcePaths of the producer ${window.settings.producer}`,
  );
}

/** The type to send a file as that was allowed by its name alone, or nothing if it has turned out to be something else. */
export function confirmedType(staticType: string, contentType = ""): string | undefined {
  return STATIC_REPLY.test(contentType) ? contentType : UNLABELLED.test(contentType) ? staticType : undefined;
}
