// The tree of pages as one viewer has it: what they may see, in their language.
import { html, raw, type Html } from "../../../../src/text/html.js";
import { mayView } from "../../../page/index.js";
import { titleFor, titleLocalesOf, treeOf, type PageTree, type PortalPage } from "../../site/index.js";
import { documentLanguage } from "../language.js";
import type { Viewer } from "../viewer.js";

export function titleLocales({ pages, request, language }: Viewer): readonly string[] {
  return titleLocalesOf(pages, request.headers["accept-language"], language);
}

export const pageTitle = (viewer: Viewer, page: PortalPage): string =>
  page.titles ? titleFor(page, titleLocales(viewer), viewer.language).title : page.title || page.name;

/** A page that the viewer may not see leaves no trace, and those below it that they may see take its place. */
export class VisibleTree {
  readonly #viewer: Viewer;
  readonly #tree: PageTree<PortalPage>;

  constructor(viewer: Viewer) {
    this.#viewer = viewer;
    this.#tree = treeOf(viewer.pages);
  }

  /** The pages that menus list below a page, or with none at the top. */
  listedBelow(parent: PortalPage | undefined): PortalPage[] {
    const listed = [];
    const waiting = this.#tree.childrenOf(parent).toReversed();
    for (let page = waiting.pop(); page; page = waiting.pop()) {
      if (!page.navigation) continue;
      if (this.#isOpen(page)) listed.push(page);
      else waiting.push(...this.#tree.childrenOf(page).toReversed());
    }
    return listed;
  }

  /** From the top down to the page itself, which may be a copy of the site's. */
  pathTo({ name }: PortalPage): PortalPage[] {
    const page = this.#tree.find(name);
    return page ? [...this.#tree.ancestorsOf(page), page].filter((one) => this.#isOpen(one)) : [];
  }

  /** The page's title, and the attributes that set it apart if it is in another language than the document. */
  title(page: PortalPage): { title: string; language: Html | false } {
    const { language, text } = this.#viewer;
    const { title, locale = language } = titleFor(page, titleLocales(this.#viewer), language);
    return { title, language: locale !== text.locale && raw(documentLanguage(locale)) };
  }

  /** `path` leads to the page that is shown. The link says whether it is that page, or one above it. */
  link(page: PortalPage, path: readonly PortalPage[] = []): Html {
    const { prefix, standIn } = this.#viewer;
    const { title, language } = this.title(page);
    const mark = path.includes(page) && html` aria-current="${page === path.at(-1) ? "page" : "true"}"`;
    return html`<a href="${standIn?.base ?? `${prefix}/pages`}/${page.name}"${mark}${language}>${title}</a>`;
  }

  /** Links to the first `most` pages, and then to the rest of them in the list of all pages. */
  items(pages: PortalPage[], path: readonly PortalPage[], most: number): Html {
    const shown = pages.length > most ? pages.slice(0, most - 1) : pages;
    const next = pages[shown.length];
    const count = pages.length - shown.length;
    return html`${shown.map((page) => html`<li>${this.link(page, path)}</li>`)}${
      next &&
      html`<li><a href="${this.siteMapUrl}#page-${next.name}">${this.#viewer.text("site.andMore", { count })}</a></li>`
    }`;
  }

  get siteMapUrl(): string {
    const { prefix, standIn } = this.#viewer;
    return standIn?.base ?? `${prefix}/sitemap`;
  }

  #isOpen(page: PortalPage): boolean {
    const { standIn, person } = this.#viewer;
    return mayView(page, standIn ? standIn.audience : person);
  }
}
