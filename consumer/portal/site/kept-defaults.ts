import type { Store } from "../../../src/store/store.js";
import { DEFAULTS } from "../../page/index.js";
import type { PortalPage } from "./settings.js";

export type HasDefaults = (page: PortalPage, windowId: string) => boolean;

/** Which windows have defaults of their own, which their producer keeps. */
export async function readKeptDefaults({ db }: Store): Promise<HasDefaults> {
  const query = db.selectFrom("customisations").select(["page", "window_id"]).where("owner", "=", DEFAULTS);
  const rows = await query.where("handle", "is not", null).execute();
  const kept = new Set(rows.map((row) => `${row.page} ${row.window_id}`));
  return ({ key, name }, windowId) => kept.has(`${key ?? name} ${windowId}`);
}
