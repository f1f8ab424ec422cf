// What renaming, moving or removing a stored page means for its old name and for the other pages.
import { isDeepStrictEqual } from "node:util";
import { PortalError } from "../text/index.js";
import { describeCircle, PageTree } from "./page-tree.js";
import type { NamedSettings } from "./setting-paths.js";

type WrittenPage = NamedSettings & { parent?: string | undefined; formerNames?: string[] | undefined };

/** Beyond this, the oldest names stop leading to the page. */
const MOST_FORMER_NAMES = 100;

/** `page`, answering also to every name that `before` answered to. */
export function withFormerNames<Page extends { name: string; formerNames?: string[] | undefined }>(
  page: Page,
  before: { name: string; formerNames?: string[] | undefined },
): Page {
  const names = new Set([...(before.formerNames ?? []), ...(page.formerNames ?? []), before.name]);
  names.delete(page.name);
  return { ...page, formerNames: names.size ? [...names].slice(-MOST_FORMER_NAMES) : undefined };
}

/** Gathers the moves of one transaction. They are judged together at its end, since an import may swap two pages. */
export class PageMoves {
  /** For each name that was given up, where the pages below it go. */
  readonly #heirs = new Map<string, string | undefined>();
  readonly #newNames = new Set<string>();
  readonly #moved = new Set<string>();

  get any(): boolean {
    return this.#heirs.size + this.#newNames.size + this.#moved.size > 0;
  }

  /** An added page has no `before`, and a removed one no `after`. */
  note(before: WrittenPage | undefined, after: WrittenPage | undefined): void {
    if (after && after.parent !== before?.parent) this.#moved.add(after.name);
    if (before?.name === after?.name) return;
    if (after) this.#newNames.add(after.name);
    if (!before) return;
    for (const name of [before.name, ...(before.formerNames ?? [])])
      this.#heirs.set(name, after?.name ?? before.parent);
  }

  /** Of all stored pages, those that have to change, as they should be. Throws if a page would be below itself. */
  follow<Row extends { page: WrittenPage }>(rows: Row[]): Row[] {
    const names = new Set(rows.map(({ page }) => page.name));
    const followed = rows.map((row) => ({ ...row, page: this.#followed(row.page, names) }));
    const { circles } = new PageTree(followed.map(({ page }) => page));
    const circle = circles.find((members) => members.some((name) => this.#moved.has(name)));
    if (circle) throw new PortalError("pages.circle", { values: { names: describeCircle(circle) }, field: "parent" });
    return followed.filter(({ page }, index) => page !== rows[index]!.page);
  }

  #followed(page: WrittenPage, names: Set<string>): WrittenPage {
    let { parent } = page;
    const passed = new Set<string>();
    while (parent !== undefined && !names.has(parent) && this.#heirs.has(parent) && !passed.has(parent)) {
      passed.add(parent);
      parent = this.#heirs.get(parent);
    }
    // A name leads to the page that had it last.
    const kept = page.formerNames?.filter((name) => !this.#newNames.has(name));
    if (parent === page.parent && isDeepStrictEqual(kept, page.formerNames)) return page;
    return { ...page, parent, formerNames: kept?.length ? kept : undefined };
  }
}
