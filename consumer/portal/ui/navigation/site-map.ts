// Every page that the menus would offer a viewer, at any depth.
import { html, raw, type Html } from "../../../../src/text/html.js";
import type { PortalPage } from "../../site/index.js";
import type { Viewer } from "../viewer.js";
import { VisibleTree } from "./visible-tree.js";

export function siteMap(viewer: Viewer): Html {
  const tree = new VisibleTree(viewer);
  const top = tree.listedBelow(undefined);
  if (top.length === 0) return html`<p class="empty">${viewer.text("site.noPages")}</p>`;
  const parts: Html[] = [];
  // A stack and not recursion, since nothing limits the tree's depth.
  const waiting: (PortalPage | "end of list")[] = top.reverse();
  for (let page = waiting.pop(); page; page = waiting.pop()) {
    if (page === "end of list") {
      parts.push(raw("</ul></li>"));
      continue;
    }
    const below = tree.listedBelow(page);
    parts.push(html`<li id="page-${page.name}">${tree.link(page)}${raw(below.length ? "<ul>" : "</li>")}`);
    if (below.length) waiting.push("end of list", ...below.reverse());
  }
  return html`<ul class="site-map">${parts}</ul>`;
}
