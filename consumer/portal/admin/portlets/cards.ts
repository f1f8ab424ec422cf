// Portlets as cards, from which they are previewed and put on pages.
import { html, type Html } from "../../../../src/text/html.js";
import type { SiteProducer } from "../../site/index.js";
import { hidden, type Screen } from "../../ui/index.js";
import { offeredPortlets, type AdminSite, type OfferedPortlet } from "../lookup/index.js";
import { emptyState, labelled, PER_SCREEN } from "../widgets/index.js";

const MOST_KEYWORDS = 5;

/** The page and column that portlets are being chosen for. */
export interface Destination {
  page: string;
  column: string;
}

export function addControl(screen: Screen, portlet: OfferedPortlet, to: Destination | undefined, look: string): Html {
  const { producer, handle, title } = portlet;
  const label = labelled(screen.text(to ? "portlets.add" : "portlets.addTo"), title);
  if (!to)
    return html`<a class="button ${look}" href="${screen.url("/admin/place", { producer, portlet: handle })}"${label}</a>`;
  const fields = hidden({ producer, portlet: handle, ...to });
  return screen.post("/admin/place", html`${fields}<button class="button ${look}"${label}</button>`);
}

function card(screen: Screen, portlet: OfferedPortlet, to: Destination | undefined): Html {
  const { producer, producerTitle, handle, title, summary, keywords, contentTypes } = portlet;
  const tags = [...contentTypes.filter((type) => type !== "text/html"), ...keywords.slice(0, MOST_KEYWORDS)];
  const preview = screen.url("/admin/preview", { producer, portlet: handle, ...to });
  return html`<li class="card portlet-card"><h3>${title}</h3><p class="detail">${producerTitle} · <code>${handle}</code></p>
${summary && html`<p class="summary">${summary}</p>`}
${tags.length > 0 && html`<p class="tags">${tags.map((tag) => html`<span class="badge">${tag}</span>`)}</p>`}
<div class="button-row">${addControl(screen, portlet, to, "small accent")}
<a class="button small" href="${preview}"${labelled(screen.text("window.preview"), title)}</a></div></li>`;
}

export function cards(screen: Screen, portlets: OfferedPortlet[], to?: Destination): Html {
  return html`<ul class="card-grid">${portlets.map((portlet) => card(screen, portlet, to))}</ul>`;
}

/** One producer's portlets, if it has described itself. */
export function portletList(screen: Screen, site: AdminSite, { name }: SiteProducer): Html | undefined {
  const { text } = screen;
  const connection = site.clientOf(name)?.connection;
  if (!connection) return undefined;
  const portlets = offeredPortlets(screen, site, [name]);
  const count = portlets.length;
  const all = html`<p><a class="button" href="${screen.url("/admin/portlets", { producer: name })}">${text("portlets.seeAll", { count })}</a></p>`;
  return html`<h2>${text("portlets.count", { count })}</h2>
${count ? cards(screen, portlets.slice(0, PER_SCREEN)) : emptyState(text(`portlets.noneIn${connection.version}`))}
${count > PER_SCREEN && all}`;
}
