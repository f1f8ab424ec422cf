// The header's menu: the pages at the top, each with those directly below it. It needs no script.
import { html, type Html } from "../../../../src/text/html.js";
import type { PortalPage } from "../../site/index.js";
import type { Viewer } from "../viewer.js";
import { VisibleTree } from "./visible-tree.js";

/** The server cannot measure text, so widths are guessed, in Latin letters. If the guess is short, the row wraps. */
const ROW = 84;
const PADDING = 4;
const ARROW = 3;
const WIDE_LETTER = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/gu;
const MOST_IN_DROPDOWN = 15;

const widthOf = (label: string): number => label.replace(WIDE_LETTER, "mm").length + PADDING;

/** How many of the entries stand in the row. Unless all do, "More" needs room too. */
function countInRow(widths: number[], more: number): number {
  let used = 0;
  const ends = widths.map((width) => (used += width));
  return used <= ROW ? widths.length : Math.max(1, ends.filter((end) => end + more <= ROW).length);
}

/** Dropdowns with one name close each other. */
const dropdown = (summary: Html, items: Html): Html =>
  html`<details class="dropdown" name="site-menu">${summary}<ul class="dropdown-items">${items}</ul></details>`;

export function menuBar(viewer: Viewer, current: PortalPage | undefined): Html | false {
  const { text } = viewer;
  const tree = new VisibleTree(viewer);
  const top = tree.listedBelow(undefined);
  if (top.length === 0) return false;
  const path = current ? tree.pathTo(current) : [];
  const entries = top.slice(0, ROW / PADDING).map((page) => ({ page, below: tree.listedBelow(page) }));
  const inRow = countInRow(
    entries.map(({ page, below }) => widthOf(tree.title(page).title) + (below.length ? ARROW : 0)),
    widthOf(text("site.more")) + ARROW,
  );

  const row = entries.slice(0, inRow).map(({ page, below }) => {
    const label = text("site.below", { title: tree.title(page).title });
    const summary = html`<summary><span class="visually-hidden">${label}</span></summary>`;
    return html`<li>${tree.link(page, path)} ${below.length > 0 && dropdown(summary, tree.items(below, path, MOST_IN_DROPDOWN))}</li>`;
  });
  const rest = top.slice(inRow);
  const holdsCurrent = rest.includes(path[0]!) && html` aria-current="true"`;
  const more =
    rest.length > 0 &&
    html`<li class="site-more">${dropdown(
      html`<summary${holdsCurrent}>${text("site.more")}</summary>`,
      html`${tree.items(rest, path, MOST_IN_DROPDOWN)}<li><a href="${tree.siteMapUrl}">${text("site.allPages")}</a></li>`,
    )}</li>`;
  // The list is a popover for a phone's sake. On a wider screen, the stylesheet shows it in place.
  return html`<nav class="site-nav" aria-label="${text("site.pages")}"><button type="button" popovertarget="site-menu">${text("site.menu")}</button>
<ul id="site-menu" popover>${row}${more}</ul></nav>`;
}
