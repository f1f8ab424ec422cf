// Sends a page as a document: the shell at once, then each window as it is ready.
import { LRUCache } from "lru-cache";
import { escapeHtml, html, raw, type Html } from "../../../src/text/html.js";
import type { Visit } from "../../page/types.js";
import { BatchedWriter } from "../http/batched-writer.js";
import { PORTLET_HEADERS } from "../http/security-headers.js";
import type { PortalPage } from "../settings.js";
import type { Viewer } from "../viewer.js";
import {
  contentStart,
  DOCUMENT_END,
  documentHead,
  PAGE_SHEETS,
  sendScreen,
  type DocumentOptions,
} from "../views/document.js";
import { linkMenu } from "../views/link-menu.js";
import { SHELL_END, shellStart } from "../views/page-shell.js";
import { renderWindows, shownWindows, type Showing } from "./showing.js";

/** What stands around the windows, where that is not the page's own title. */
export interface Surround extends DocumentOptions {
  /** Goes above the windows, and brings its own `<h1>`. */
  heading: Html;
}

/** By the site's pages, so that any change to them leaves the old heads behind. */
const heads = new WeakMap<readonly PortalPage[], LRUCache<string, string>>();

function rememberedHead(viewer: Viewer, page: PortalPage, options: DocumentOptions): string {
  const { pages, prefix, text, colorScheme, person } = viewer;
  let cache = heads.get(pages);
  if (!cache) heads.set(pages, (cache = new LRUCache({ max: 500 })));
  const roles = person ? JSON.stringify(person.roles ?? []) : "";
  const key = `${page.name} ${prefix} ${text.locale} ${colorScheme} ${options.bare} ${roles}`;
  let head = cache.get(key);
  if (!head) cache.set(key, (head = documentHead(viewer, options, PAGE_SHEETS)));
  return head;
}

export async function sendPageDocument(showing: Showing, visit: Visit, surround?: Surround): Promise<void> {
  const { viewer, page, base } = showing;
  if (viewer.request.method === "HEAD") return void viewer.response.writeHead(200, PORTLET_HEADERS).end();
  const title = page.title || page.name;
  const bare = visit.focus !== undefined && visit.viewOf(visit.focus.id).windowState === "wsrp:solo";
  const options = surround ?? { title, bare, page };
  const heading =
    surround?.heading.toString() ?? `<h1${bare ? ' class="visually-hidden"' : ""}>${escapeHtml(title)}</h1>`;

  if (visit.windows.length === 0 || (showing.extras.linkMode && !visit.focus)) {
    const content = visit.windows.length
      ? await linkMenu(visit)
      : html`<p class="empty">${viewer.text("page.empty")}</p>`;
    return sendScreen(viewer, { ...options, content: html`${raw(heading)}${content}` });
  }

  const writer = new BatchedWriter(viewer.response, PORTLET_HEADERS);
  const head = surround ? documentHead(viewer, options) : rememberedHead(viewer, page, options);
  writer.write(head + contentStart(viewer, options) + heading + shellStart(viewer.text, visit, page, base));
  await renderWindows(showing, visit, shownWindows(visit), (_id, markup) => writer.write(markup));
  writer.end(SHELL_END + DOCUMENT_END);
}
