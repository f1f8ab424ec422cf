// The tree that the pages' `parent` keys make, and which page a name leads to.

/** As much of a page as the tree needs. */
interface Placed {
  name: string;
  parent?: string | undefined;
  formerNames?: readonly string[] | undefined;
}

/** A page whose parent is gone stands at the top, and so does one page of each circle. None is ever left out. */
export class PageTree<Page extends Placed> {
  /** The names of each circle of parents, starting with the page that was put at the top. */
  readonly circles: string[][] = [];
  readonly #byName: Map<string, Page>;
  readonly #byFormerName = new Map<string, Page>();
  readonly #parents = new Map<Page, Page>();
  readonly #children = new Map<Page | undefined, Page[]>();

  /** Pages with one parent keep the order that they have in `pages`. */
  constructor(pages: readonly Page[]) {
    this.#byName = new Map(pages.map((page) => [page.name, page]));
    for (const page of pages.toReversed())
      for (const name of page.formerNames ?? []) this.#byFormerName.set(name, page);
    for (const page of pages) {
      const parent = page.parent === undefined ? undefined : this.find(page.parent);
      if (parent) this.#parents.set(page, parent);
    }
    this.#breakCircles(pages);
    for (const page of pages) {
      const parent = this.#parents.get(page);
      if (this.#children.get(parent)?.push(page) === undefined) this.#children.set(parent, [page]);
    }
  }

  /** The page that has this name, or else the one that had it. */
  find(name: string): Page | undefined {
    return this.#byName.get(name) ?? this.#byFormerName.get(name);
  }

  parentOf(page: Page): Page | undefined {
    return this.#parents.get(page);
  }

  /** With no page, those at the top. */
  childrenOf(page: Page | undefined): readonly Page[] {
    return this.#children.get(page) ?? [];
  }

  /** From the top down to the page's parent. */
  ancestorsOf(page: Page): Page[] {
    const ancestors: Page[] = [];
    for (let above = this.parentOf(page); above; above = this.parentOf(above)) ancestors.push(above);
    return ancestors.reverse();
  }

  /** Every page below `top`, each followed by its own. The children of `top` have the depth 0. */
  outline(top?: Page): { page: Page; depth: number }[] {
    const below = (parent: Page | undefined, depth: number): { page: Page; depth: number }[] =>
      this.childrenOf(parent)
        .map((page) => ({ page, depth }))
        .reverse();
    const outline = [];
    const waiting = below(top, 0);
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      outline.push(next);
      waiting.push(...below(next.page, next.depth + 1));
    }
    return outline;
  }

  #breakCircles(pages: readonly Page[]): void {
    const seen = new Set<Page>();
    for (const start of pages) {
      const path: Page[] = [];
      let page: Page | undefined = start;
      for (; page && !seen.has(page); page = this.#parents.get(page)) {
        seen.add(page);
        path.push(page);
      }
      if (!page || !path.includes(page)) continue;
      this.circles.push(path.slice(path.indexOf(page)).map(({ name }) => name));
      this.#parents.delete(page);
    }
  }
}

const trees = new WeakMap<readonly Placed[], PageTree<Placed>>();

/** Worked out once for each list of pages, and so once for each snapshot of the site. */
export function treeOf<Page extends Placed>(pages: readonly Page[]): PageTree<Page> {
  let tree = trees.get(pages);
  if (!tree) trees.set(pages, (tree = new PageTree(pages)));
  return tree as PageTree<Page>;
}

/** `a → b → a`, for a message. */
export const describeCircle = (names: string[]): string => [...names, names[0]].join(" → ");
