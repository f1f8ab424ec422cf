// A window that holds Markdown. Its markup is made once for each version of the window.
import type { Visit, WindowResult } from "../../page/index.js";
import { DESIGNER } from "../accounts/index.js";
import type { PortalWindow } from "../site/index.js";
import { renderMarkdown } from "./markdown.js";
import type { PageContext } from "./page-context.js";
import { windowSection } from "./views/index.js";

type Rendered = WeakMap<PortalWindow, { root: string; markup: string }>;

const forPortal: Rendered = new WeakMap();
const forOtherSites: Rendered = new WeakMap();

/** `root` is the portal's path prefix or, for a window in someone else's document, its URL. */
function textMarkup(window: PortalWindow, root: string): string {
  const rendered = root.includes("://") ? forOtherSites : forPortal;
  let known = rendered.get(window);
  if (known?.root !== root) rendered.set(window, (known = { root, markup: renderMarkdown(window.markdown!, root) }));
  return known.markup;
}

/** It has no personal title, so showing it needs nothing from the database. */
export function textSection(context: PageContext, visit: Visit, window: PortalWindow, result: WindowResult): string {
  const { viewer, page, published } = context;
  const { personalBase, ...titleBar } = context.titleBar;
  // Only a stored page has a key, and only the portal's own view of a page has a `personalBase`.
  const mayEdit = Boolean(personalBase && page.key && viewer.person?.roles?.includes(DESIGNER));
  const editTextUrl = mayEdit && `${viewer.prefix}/admin/pages/${page.name}/windows/${window.id}`;
  const markup = textMarkup(window, published ? viewer.absoluteBase() : viewer.prefix);
  const options = { hasFocus: context.autofocus === window.id, loadsWithPage: false, isLight: false };
  return windowSection(viewer, visit, { ...result, markup }, { ...titleBar, editTextUrl }, options);
}
