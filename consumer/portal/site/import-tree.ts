// How the pages of a file fit into the tree that a portal already has.
import { SettingsError } from "../../../src/settings/parse.js";
import { describeCircle, PageTree } from "./page-tree.js";
import type { PortalPage } from "./settings.js";
import type { SitePage, Snapshot } from "./snapshot.js";

/** For each of the file's pages, the portal's page of that name, or else a stored one that has one of its former names. */
export function counterpartsOf(written: PortalPage[], { pages }: Snapshot): (SitePage | undefined)[] {
  const taken = new Set(written.map(({ name }) => name));
  return written.map(({ name, formerNames = [] }) => {
    if (pages.has(name)) return pages.get(name);
    const former = formerNames.findLast((one) => !taken.has(one) && pages.get(one)?.revision !== undefined);
    if (former === undefined) return undefined;
    taken.add(former);
    return pages.get(former);
  });
}

/** Refuses a parent that would not exist, and a circle that the file would close with the portal's other pages. */
export function checkImportedTree(
  planned: { page: PortalPage; before: SitePage | undefined }[],
  { pageList }: Snapshot,
  locate: (path: readonly PropertyKey[]) => string,
): void {
  const replaced = new Set(planned.map(({ before }) => before?.page));
  const tree = new PageTree([...planned.map(({ page }) => page), ...pageList.filter((page) => !replaced.has(page))]);
  for (const [index, { page }] of planned.entries()) {
    const { name, parent } = page;
    const circle = tree.circles.find((names) => names.includes(name));
    const problem = circle
      ? `a page cannot be below itself: ${describeCircle(circle)}`
      : parent !== undefined &&
        !tree.find(parent) &&
        `the page ${name} is below ${parent}, which is neither in the file nor in the portal`;
    if (problem) throw new SettingsError(`${locate(["pages", index, "parent"])}: ${problem}`);
  }
}
