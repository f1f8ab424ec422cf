// /sitemap: all the pages that the visitor may see, for a site with more than its menus hold.
import { html, raw, type Html } from "../../../src/text/html.js";
import { sendScreen, siteMapOf, type Viewer } from "../ui/index.js";

export function serveSiteMap(
  viewer: Viewer,
  { above, stylesheets }: { above?: Html; stylesheets?: string[] } = {},
): void {
  const title = viewer.text("site.allPages");
  sendScreen(viewer, { title, stylesheets, content: html`${above}<h1>${title}</h1>${raw(siteMapOf(viewer))}` });
}
