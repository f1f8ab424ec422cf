// Bringing back a removed page or window, and taking a page back to an earlier version.
// Preferences are kept under a page's key and a window's id, so they return with those.
import { PortalError } from "../text/index.js";
import { PageTree } from "./page-tree.js";
import { windowsIn, type Removal, type RemovedPage, type WrittenWindow } from "./removals.js";
import type { NamedSettings, WrittenSettings } from "./setting-paths.js";
import type { PortalPage } from "./settings.js";
import type { SiteWriter } from "./site-writer.js";
import type { Snapshot } from "./snapshot.js";

interface Restored {
  /** The name that the page has now. */
  name: string;
  /** Another page has taken the old one. */
  renamed: boolean;
}

const gone = (): PortalError => new PortalError("history.gone", { status: 409 });

/** The pages that moved up when it was removed go below it again, unless they have been moved since. */
async function restorePage(writer: SiteWriter, snapshot: Snapshot, removal: Removal): Promise<Restored> {
  const { children, ...page } = removal.settings as RemovedPage;
  let { name } = page;
  for (let serial = 2; snapshot.pages.has(name); serial++) name = `${page.name.slice(0, 90)}-${serial}`;
  const tree = new PageTree(snapshot.pageList);
  const parent = typeof page.parent === "string" ? tree.find(page.parent) : undefined;
  await writer.addPage({ ...page, name, parent: parent?.name }, removal.page, removal.position);
  for (const { key, page: child, revision } of await writer.storedPages()) {
    if (children.includes(key) && child.parent === parent?.name)
      await writer.savePage(key, { ...child, parent: name }, revision);
  }
  return { name, renamed: name !== page.name };
}

async function restoreWindow(
  writer: SiteWriter,
  { page: key, column, position, settings }: Removal,
): Promise<Restored> {
  const stored = (await writer.storedPages()).find((row) => row.key === key);
  if (!stored) throw gone();
  const columns = [...windowsIn(stored.page)];
  const index = Math.max(0, Math.min(column, columns.length - 1));
  columns[index] = (columns[index] ?? []).toSpliced(position, 0, settings as WrittenWindow);
  await writer.savePage(key, { ...stored.page, columns }, stored.revision, "restored");
  return { name: stored.name, renamed: false };
}

/** It overwrites nothing, so it needs no revision. `window` is empty for a whole page. */
export async function restoreRemoved(
  writer: SiteWriter,
  snapshot: Snapshot,
  page: string,
  window: string,
): Promise<Restored> {
  const removal = await writer.removals.take(page, window);
  if (!removal) throw gone();
  return window ? restoreWindow(writer, removal) : restorePage(writer, snapshot, removal);
}

/** The page as it was, at the address and the place in the tree that it has now, which other pages depend on. */
export function earlierVersion({ name, parent, formerNames }: PortalPage, earlier: WrittenSettings): NamedSettings {
  return { ...earlier, name, parent, formerNames };
}
