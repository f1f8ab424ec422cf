// Stores a configuration file's pages and title, so that from then on the browser can change them.
import type { Store } from "../../../src/store/store.js";
import { commandAuthor } from "../history/index.js";
import type { PortalPage } from "./settings.js";
import { readStoredSettings } from "./site-settings.js";
import { changeSite, type WriterLimits } from "./site-writer.js";
import { writtenPage } from "./written-settings.js";

interface Seed {
  title?: string | undefined;
  pages: readonly PortalPage[];
  limits: WriterLimits;
}

/** What is stored already stays. The pages keep their names as keys, and with those everyone's preferences. */
export function seedSite(store: Store, { title, pages, limits }: Seed): Promise<void> {
  return changeSite(store, limits, commandAuthor("import"), async (site) => {
    const rows = await site.db.selectFrom("portal_pages").select(["key", "name"]).execute();
    const added = pages.filter(({ name }) => !rows.some((row) => row.name === name || row.key === name));
    for (const page of added) await site.addPage(writtenPage(page), page.name);
    await site.orderPages((keys) => [...new Set([...added.map(({ name }) => name), ...keys])]);
    const { revision, stored } = await readStoredSettings(site.db);
    await site.saveSettings({ title, ...stored }, revision);
  });
}
