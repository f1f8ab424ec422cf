// What stands above a page's windows: the way back up, its title, and the pages below or beside it.
import { html, type Html } from "../../../../src/text/html.js";
import type { PortalPage } from "../../site/index.js";
import type { Viewer } from "../viewer.js";
import { VisibleTree } from "./visible-tree.js";

const MOST_IN_SECTION = 12;

export function pageHeading(viewer: Viewer, page: PortalPage): Html {
  const { text } = viewer;
  const tree = new VisibleTree(viewer);
  const path = tree.pathTo(page);
  const [parent, own] = [path.at(-2), path.at(-1)];
  const below = own ? tree.listedBelow(own) : [];
  const section = below.length > 0 || !parent ? below : tree.listedBelow(parent);
  const { title, language } = tree.title(page);
  const crumbs = path.map((one) => html`<li>${tree.link(one, path.slice(-1))}</li>`);
  const breadcrumbs = html`<nav class="breadcrumbs" aria-label="${text("site.breadcrumbs")}"><ol>${crumbs}</ol></nav>`;
  const neighbours = html`<nav class="section-nav" aria-label="${text("site.section")}"><ul>${tree.items(section, path, MOST_IN_SECTION)}</ul></nav>`;
  return html`${parent && breadcrumbs}<h1${language}>${title}</h1>${section.some((one) => one !== own) && neighbours}`;
}
