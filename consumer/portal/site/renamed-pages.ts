// A configured page's preferences are kept under its name, so they have to follow when the file renames it.
import type { Store } from "../../../src/store/store.js";
import { PageTree } from "./page-tree.js";
import type { PortalPage } from "./settings.js";

/** What someone has already made of a window under the new name stays. The rest is left to expire as a removed window's. */
export async function carryOverPreferences({ db }: Store, configured: readonly PortalPage[]): Promise<void> {
  const tree = new PageTree(configured);
  for (const page of configured) {
    for (const former of page.formerNames?.toReversed() ?? []) {
      if (former === page.name || tree.find(former) !== page) continue;
      const newer = db.selectFrom("customisations as newer").select("newer.owner").where("newer.page", "=", page.name);
      await db
        .updateTable("customisations")
        .set({ page: page.name })
        .where("page", "=", former)
        .where((where) =>
          where.not(
            where.exists(
              newer
                .where("newer.owner", "=", where.ref("customisations.owner"))
                .where("newer.window_id", "=", where.ref("customisations.window_id")),
            ),
          ),
        )
        .execute();
    }
  }
}
