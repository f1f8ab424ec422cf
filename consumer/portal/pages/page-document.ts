// Sends a page as a document: the shell at once, then each window as it is ready.
import { LRUCache } from "lru-cache";
import { flatCopy } from "../../../src/text/flat-copy.js";
import { escapeHtml, html, raw, type Html } from "../../../src/text/html.js";
import { PageHead, type Visit, type WindowResult } from "../../page/index.js";
import { BatchedWriter, PORTLET_HEADERS } from "../http/index.js";
import type { PortalPage } from "../site/index.js";
import {
  contentStart,
  DOCUMENT_END,
  documentHead,
  navigationKey,
  PAGE_SHEETS,
  pageHeadingOf,
  pageTitle,
  sendScreen,
  type DocumentOptions,
  type Viewer,
} from "../ui/index.js";
import type { PageContext } from "./page-context.js";
import { SlowWindows } from "./slow-windows.js";
import { linkMenu, SHELL_END, shellStart } from "./views/index.js";
import { shownWindows, type WindowRenderer } from "./window-renderer.js";

/** What stands around the windows, where that is not the page's own title. */
export interface PageWrapper extends DocumentOptions {
  /** Goes above the windows, and brings its own `<h1>`. */
  heading: Html;
}

/** Document heads, cached under the site's list of pages. A change makes a new list, and so empties the cache. */
const heads = new WeakMap<readonly PortalPage[], LRUCache<string, string>>();

function cachedHead(viewer: Viewer, page: PortalPage, options: DocumentOptions): string {
  const { pages, colorScheme } = viewer;
  let cache = heads.get(pages);
  if (!cache) heads.set(pages, (cache = new LRUCache({ max: 500 })));
  const key = `${page.name} ${colorScheme} ${options.bare} ${navigationKey(viewer)}`;
  let head = cache.get(key);
  if (!head) cache.set(key, (head = flatCopy(documentHead(viewer, options, PAGE_SHEETS))));
  return head;
}

export async function sendPageDocument(
  renderer: WindowRenderer,
  context: PageContext,
  visit: Visit,
  wrapper?: PageWrapper,
): Promise<void> {
  const { viewer, page, base } = context;
  if (viewer.request.method === "HEAD") return void viewer.response.writeHead(200, PORTLET_HEADERS).end();
  const title = pageTitle(viewer, page);
  const bare = visit.focus !== undefined && visit.viewOf(visit.focus.id).windowState === "wsrp:solo";
  const options = wrapper ?? { title, bare, page };
  const heading =
    wrapper?.heading.toString() ??
    (bare ? `<h1 class="visually-hidden">${escapeHtml(title)}</h1>` : pageHeadingOf(viewer, page));

  if (visit.windows.length === 0 || (context.titleBar.linkMode && !visit.focus)) {
    const content = visit.windows.length
      ? await linkMenu(visit)
      : html`<p class="empty">${viewer.text("page.empty")}</p>`;
    return sendScreen(viewer, { ...options, content: html`${raw(heading)}${content}` });
  }

  const writer = new BatchedWriter(viewer.response, PORTLET_HEADERS);
  const head = wrapper ? documentHead(viewer, options) : cachedHead(viewer, page, options);
  writer.write(head + contentStart(viewer, options) + heading + shellStart(viewer, visit, page, base));
  const slow = SlowWindows.of(context);
  const send = (markup: string, result: WindowResult): void => {
    writer.write(markup);
    slow?.noteSent(markup, result);
  };
  await renderer.render(context, visit, shownWindows(visit), send, { head: new PageHead(), timeUp: slow?.timeUp });
  writer.end(SHELL_END + (slow?.finish() ?? "") + DOCUMENT_END);
}
